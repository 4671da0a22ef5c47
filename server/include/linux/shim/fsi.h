/* The FSI bus. Its reads and writes are CFAM accesses, of big-endian words as in the kernel. */
#ifndef SPISEQ_LINUX_FSI_H
#define SPISEQ_LINUX_FSI_H
#pragma GCC system_header

#include "device.h"

#define FSI_VERSION_ANY 0

struct fsi_slave;

struct fsi_device {
    struct device dev;
    struct fsi_slave *slave;
    /* Where its engine starts in the CFAM. */
    u32 addr;
};

struct fsi_device_id {
    u8 engine_type, version;
};

struct fsi_driver {
    struct device_driver drv;
    const struct fsi_device_id *id_table;
};

SPISEQ_SHARED char fsi_bus_type;
SPISEQ_SHARED struct fsi_driver *spiseq_linux_fsi_driver;

#define module_fsi_driver(driver) SPISEQ_MODULE(spiseq_linux_fsi_driver, driver)
#define to_fsi_dev(device) container_of(device, struct fsi_device, dev)

static inline int spiseq_linux_fsi_read(struct spiseq_location at, u32 address, void *to, size_t size)
{
    u32 word;
    if (size != sizeof word)
        return -EINVAL;
    if (spiseq_getcfam_at(at, address, &word))
        return -EIO;
    word = cpu_to_be32(word);
    memcpy(to, &word, sizeof word);
    return 0;
}

static inline int spiseq_linux_fsi_write(struct spiseq_location at, u32 address, const void *from,
                                         size_t size)
{
    u32 word;
    if (size != sizeof word)
        return -EINVAL;
    memcpy(&word, from, sizeof word);
    return spiseq_putcfam_at(at, address, be32_to_cpu(word)) ? -EIO : 0;
}

#define fsi_slave_read(slave, ...) ((void)(slave), spiseq_linux_fsi_read(SPISEQ_HERE, __VA_ARGS__))
#define fsi_slave_write(slave, ...) ((void)(slave), spiseq_linux_fsi_write(SPISEQ_HERE, __VA_ARGS__))
#define fsi_device_read(device, offset, ...)                                                       \
    spiseq_linux_fsi_read(SPISEQ_HERE, (device)->addr + (offset), __VA_ARGS__)
#define fsi_device_write(device, offset, ...)                                                      \
    spiseq_linux_fsi_write(SPISEQ_HERE, (device)->addr + (offset), __VA_ARGS__)

#endif
