// fapi2::buffer: an integer whose bits are numbered from the most significant, as IBM does.
#ifndef SPISEQ_FAPI2_BUFFER_H
#define SPISEQ_FAPI2_BUFFER_H
#pragma GCC system_header

#include <cstdint>

namespace fapi2
{

template <typename T> class buffer
{
public:
    constexpr buffer(T value = 0) : value(value) {}

    operator T() const { return value; }
    operator T &() { return value; }
    T &operator()() { return value; }
    const T &operator()() const { return value; }
    T *pointer() { return &value; }

    template <unsigned Bit> buffer &flush() { return *this = Bit ? T(~T(0)) : T(0); }
    buffer &invert() { return *this = T(~value); }

    bool getBit(unsigned start, unsigned length = 1) const { return field(start, length) != 0; }
    buffer &setBit(unsigned start, unsigned length = 1) { return insertFromRight(~0ULL, start, length); }
    buffer &clearBit(unsigned start, unsigned length = 1) { return insertFromRight(0, start, length); }
    buffer &writeBit(bool on, unsigned start, unsigned length = 1)
    {
        return on ? setBit(start, length) : clearBit(start, length);
    }

    template <unsigned Start, unsigned Length = 1> bool getBit() const { return getBit(Start, Length); }
    template <unsigned Start, unsigned Length = 1> buffer &setBit() { return setBit(Start, Length); }
    template <unsigned Start, unsigned Length = 1> buffer &clearBit() { return clearBit(Start, Length); }
    template <unsigned Start, unsigned Length = 1> buffer &writeBit(bool on)
    {
        return writeBit(on, Start, Length);
    }

    /// Puts the lowest `length` bits of `source` at `start`.
    buffer &insertFromRight(uint64_t source, unsigned start, unsigned length)
    {
        const unsigned shift = WIDTH - start - length;
        return *this = T((value & ~(ones(length) << shift)) | (source & ones(length)) << shift);
    }

    /// Puts the `length` bits that `source` has from its bit `from` on at `start`.
    template <typename Source>
    buffer &insert(Source source, unsigned start, unsigned length, unsigned from = 0)
    {
        return insertFromRight(uint64_t(source) >> (8 * sizeof source - from - length), start, length);
    }

    template <typename Out> const buffer &extractToRight(Out &out, unsigned start, unsigned length) const
    {
        out = Out(field(start, length));
        return *this;
    }

    /// Copies the bits to those of `out` from its bit `to` on, and leaves its other bits alone.
    template <typename Out>
    const buffer &extract(Out &out, unsigned start, unsigned length, unsigned to = 0) const
    {
        const unsigned shift = 8 * sizeof out - to - length;
        const uint64_t kept = length == 8 * sizeof out ? 0 : uint64_t(out) & ~(ones(length) << shift);
        out = Out(kept | field(start, length) << shift);
        return *this;
    }

    template <unsigned Start, unsigned Length> buffer &insertFromRight(uint64_t source)
    {
        return insertFromRight(source, Start, Length);
    }

    template <unsigned Start, unsigned Length, unsigned From = 0, typename Source>
    buffer &insert(Source source)
    {
        return insert(source, Start, Length, From);
    }

    template <unsigned Start, unsigned Length, typename Out> const buffer &extractToRight(Out &out) const
    {
        return extractToRight(out, Start, Length);
    }

    template <unsigned Start, unsigned Length, unsigned To = 0, typename Out>
    const buffer &extract(Out &out) const
    {
        return extract(out, Start, Length, To);
    }

private:
    static constexpr unsigned WIDTH = 8 * sizeof(T);
    static constexpr uint64_t ones(unsigned length) { return length < 64 ? (1ULL << length) - 1 : ~0ULL; }

    uint64_t field(unsigned start, unsigned length) const
    {
        return uint64_t(value) >> (WIDTH - start - length) & ones(length);
    }

    T value;
};

} // namespace fapi2

#endif
