/*
 * For a test of Linux's spi-fsi.c and at25.c under `spiseq drive`. It does what the BMC's boot
 * does: it gives the SPI ports to FSI, describes the hardware, and probes the drivers.
 *
 *     struct nvmem_device *seeprom = spiseq_linux_probe_seeprom(2);
 *     if (!IS_ERR(seeprom))
 *         nvmem_device_read(seeprom, 0x100, sizeof bytes, bytes);
 */
#ifndef SPISEQ_LINUX_H
#define SPISEQ_LINUX_H
#pragma GCC system_header

#include "shim/fsi.h"
#include "shim/nvmem.h"
#include "shim/spi.h"

#define SPISEQ_LINUX_ENGINES 4
#define SPISEQ_LINUX_FSI2SPI 0x1C00
#define SPISEQ_LINUX_PORT_MUX_SET 0x2CA0

/* One engine's part of the device tree, and the devices that are made from it. */
struct spiseq_linux_engine {
    struct property address[2];
    struct device_node bridge_node, controller_node, seeprom_node;
    struct fsi_device bridge;
    struct spi_device seeprom;
};

SPISEQ_SHARED struct spiseq_linux_engine spiseq_linux_engines[SPISEQ_LINUX_ENGINES];

/* Probes the FSI driver, and gives the device on the engine's first select line, or an ERR_PTR. */
static inline struct spi_device *spiseq_linux_probe_controller(int engine)
{
    static const struct property chip[] = {{"size", 0x80000}, {"pagesize", 256}, {"address-width", 24}, {NULL}};
    struct spiseq_linux_engine *it;
    int error;

    if (engine < 0 || engine >= SPISEQ_LINUX_ENGINES || !spiseq_linux_fsi_driver)
        return ERR_PTR(-ENODEV);
    it = &spiseq_linux_engines[engine];
    it->address[0] = (struct property){"reg", 0x20u * engine};
    it->seeprom_node = (struct device_node){"atmel,at25", chip};
    it->controller_node = (struct device_node){"ibm,spi-fsi", it->address, &it->seeprom_node};
    it->bridge_node = (struct device_node){"ibm,fsi2spi", NULL, &it->controller_node};
    it->bridge.dev.name = "spi-fsi";
    it->bridge.dev.of_node = &it->bridge_node;
    it->bridge.addr = SPISEQ_LINUX_FSI2SPI;

    if (spiseq_putcfam_at(SPISEQ_NOWHERE, SPISEQ_LINUX_PORT_MUX_SET, 0xF0000000))
        return ERR_PTR(-EIO);
    error = spiseq_linux_fsi_driver->drv.probe(&it->bridge.dev);
    if (error)
        return ERR_PTR(error);
    it->seeprom.dev.name = "at25";
    it->seeprom.dev.of_node = &it->seeprom_node;
    it->seeprom.controller = spiseq_linux_controller;
    return &it->seeprom;
}

/* Probes the FSI driver and then the SPI driver, and gives the SEEPROM's memory, or an ERR_PTR. */
static inline struct nvmem_device *spiseq_linux_probe_seeprom(int engine)
{
    struct spi_device *device = spiseq_linux_probe_controller(engine);
    int error;
    if (IS_ERR(device))
        return ERR_PTR(PTR_ERR(device));
    error = spiseq_linux_spi_driver ? spiseq_linux_spi_driver->probe(device) : -ENODEV;
    return error ? ERR_PTR(error) : spiseq_linux_nvmem;
}

#endif
