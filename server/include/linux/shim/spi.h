/* The SPI core. It has no queue: a message goes straight to its controller's driver. */
#ifndef SPISEQ_LINUX_SPI_H
#define SPISEQ_LINUX_SPI_H
#pragma GCC system_header

#include "device.h"

#define SPI_CONTROLLER_HALF_DUPLEX BIT(0)

struct spi_device {
    struct device dev;
    struct spi_controller *controller;
    u8 chip_select;
};

struct spi_transfer {
    const void *tx_buf;
    void *rx_buf;
    unsigned len;
    struct list_head transfer_list;
};

struct spi_message {
    struct list_head transfers;
    struct spi_device *spi;
    int status;
};

struct spi_controller {
    struct device dev;
    u16 num_chipselect, flags;
    size_t (*max_transfer_size)(struct spi_device *);
    int (*transfer_one_message)(struct spi_controller *, struct spi_message *);
};

struct spi_device_id {
    const char *name;
    unsigned long driver_data;
};

struct spi_driver {
    struct device_driver driver;
    const struct spi_device_id *id_table;
    int (*probe)(struct spi_device *);
};

/* The controller that was registered last. */
SPISEQ_SHARED struct spi_controller *spiseq_linux_controller;
SPISEQ_SHARED struct spi_driver *spiseq_linux_spi_driver;

#define module_spi_driver(driver) SPISEQ_MODULE(spiseq_linux_spi_driver, driver)

static inline struct spi_controller *spi_alloc_host(struct device *parent, size_t data_size)
{
    struct spi_controller *controller = devm_kzalloc(parent, sizeof *controller + data_size, GFP_KERNEL);
    if (controller) {
        controller->dev.name = parent->name;
        controller->dev.driver_data = controller + 1;
    }
    return controller;
}

static inline int devm_spi_register_controller(struct device *parent, struct spi_controller *controller)
{
    spiseq_linux_controller = controller;
    return 0;
}

#define spi_alloc_master spi_alloc_host
#define spi_controller_put(controller) ((void)(controller))
#define spi_controller_get_devdata(controller) dev_get_drvdata(&(controller)->dev)
#define spi_finalize_current_message(controller) ((void)(controller))
#define spi_get_chipselect(spi, index) ((spi)->chip_select)
#define spi_set_drvdata(spi, data) dev_set_drvdata(&(spi)->dev, data)

static inline size_t spi_max_transfer_size(struct spi_device *spi)
{
    return spi->controller->max_transfer_size ? spi->controller->max_transfer_size(spi) : SIZE_MAX;
}

static inline void spi_message_init(struct spi_message *message)
{
    memset(message, 0, sizeof *message);
    INIT_LIST_HEAD(&message->transfers);
}

static inline void spi_message_add_tail(struct spi_transfer *transfer, struct spi_message *message)
{
    list_add_tail(&transfer->transfer_list, &message->transfers);
}

static inline int spi_sync(struct spi_device *spi, struct spi_message *message)
{
    message->spi = spi;
    spi->controller->transfer_one_message(spi->controller, message);
    return message->status;
}

static inline int spi_write_then_read(struct spi_device *spi, const void *out, unsigned out_length,
                                      void *in, unsigned in_length)
{
    struct spi_transfer command = {.tx_buf = out, .len = out_length};
    struct spi_transfer response = {.rx_buf = in, .len = in_length};
    struct spi_message message;
    spi_message_init(&message);
    spi_message_add_tail(&command, &message);
    if (in_length > 0)
        spi_message_add_tail(&response, &message);
    return spi_sync(spi, &message);
}

#define spi_write(spi, out, length) spi_write_then_read(spi, out, length, NULL, 0)

static inline ssize_t spi_w8r8(struct spi_device *spi, u8 command)
{
    u8 response;
    int error = spi_write_then_read(spi, &command, 1, &response, 1);
    return error < 0 ? error : response;
}

#endif
