/* An EEPROM's description, and NVMEM, through which its driver offers its bytes. */
#ifndef SPISEQ_LINUX_NVMEM_H
#define SPISEQ_LINUX_NVMEM_H
#pragma GCC system_header

#include "device.h"

enum { EE_ADDR1 = 0x01, EE_ADDR2 = 0x02, EE_ADDR3 = 0x04, EE_READONLY = 0x08, EE_INSTR_BIT3_IS_ADDR = 0x10 };

struct spi_eeprom {
    char name[16];
    u32 byte_len, page_size;
    u16 flags;
};

enum nvmem_type { NVMEM_TYPE_UNKNOWN, NVMEM_TYPE_EEPROM, NVMEM_TYPE_FRAM };

typedef int spiseq_linux_transfer(void *priv, unsigned int offset, void *bytes, size_t length);

struct nvmem_config {
    const char *name;
    enum nvmem_type type;
    struct device *dev, *base_dev;
    void *owner, *priv;
    bool read_only, root_only, compat;
    int size, stride, word_size;
    spiseq_linux_transfer *reg_read, *reg_write;
};

struct nvmem_device {
    struct nvmem_config config;
};

/* The memory that was registered last. */
SPISEQ_SHARED struct nvmem_device *spiseq_linux_nvmem;

static inline struct nvmem_device *devm_nvmem_register(struct device *device, const struct nvmem_config *config)
{
    struct nvmem_device *nvmem = devm_kzalloc(device, sizeof *nvmem, GFP_KERNEL);
    if (!nvmem)
        return ERR_PTR(-ENOMEM);
    nvmem->config = *config;
    return spiseq_linux_nvmem = nvmem;
}

/* These two give the number of bytes, or a negative error. */
static inline int nvmem_device_read(struct nvmem_device *nvmem, unsigned offset, size_t length, void *bytes)
{
    int error = nvmem->config.reg_read(nvmem->config.priv, offset, bytes, length);
    return error ? error : (int)length;
}

static inline int nvmem_device_write(struct nvmem_device *nvmem, unsigned offset, size_t length, void *bytes)
{
    int error = nvmem->config.reg_write(nvmem->config.priv, offset, bytes, length);
    return error ? error : (int)length;
}

#endif
