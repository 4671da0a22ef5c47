/** Routines for the programs that the panels are tested on. */
export const SEEPROM_PRELUDE = `
sequence command(length = 1)
    select 1
    shift_n1 length
    deselect
end

sequence query(header = 1, length = 1)
    select 1
    shift_n1 header
    shift_n2 length
    deselect
end

routine enable
    load command
    send 0x06
end

routine status_byte
    load query
    send 0x05
    return int(recv(1))
end

; Writes up to four bytes, and waits out the write cycle.
routine program(address, data)
    enable()
    load command(4 + len(data))
    send 0x02, be(address, 3), data
    while status_byte() & 1
        delay 1 ms
    end
end

routine fetch(address)
    load query(4, 4)
    send 0x03, be(address, 3)
    return recv(4)
end
`;

/** A program that makes this many frames, no two alike. */
export function manyFrames(count: number) {
  return `${SEEPROM_PRELUDE}
routine main
    load command(4)
    repeat ${count} as i
        send 0x03, be(i, 3)
    end
    print "sent"
end`;
}
