/*
 * Devices, their nodes in the device tree, and their messages. `dev_err` and `dev_warn` go to
 * standard error. So do `dev_info` and `dev_dbg`, if the environment variable SPISEQ_DEBUG is set.
 */
#ifndef SPISEQ_LINUX_DEVICE_H
#define SPISEQ_LINUX_DEVICE_H
#pragma GCC system_header

#include "kernel.h"

/* A list of them ends with one that has no name. */
struct property {
    const char *name;
    u32 value;
};

struct device_node {
    const char *compatible;
    const struct property *properties;
    struct device_node *child, *sibling;
};

struct of_device_id {
    const char *compatible;
    const void *data;
};

struct device {
    const char *name;
    struct device_node *of_node;
    void *driver_data;
    void *platform_data;
    /* What `devm_kzalloc` has given out. The first word of each block points to the next. */
    void *allocations;
};

struct attribute {
    const char *name;
};

struct device_attribute {
    struct attribute attr;
    ssize_t (*show)(struct device *, struct device_attribute *, char *);
};

struct device_driver {
    const char *name;
    const void *bus;
    const struct of_device_id *of_match_table;
    const void *dev_groups;
    int (*probe)(struct device *);
};

#define DEVICE_ATTR_RO(name) struct device_attribute dev_attr_##name = {{#name}, name##_show}
#define ATTRIBUTE_GROUPS(name) static const void *name##_groups[] = {name##_attrs, NULL}

/* There is no sysfs to read an attribute through. */
static inline ssize_t sysfs_emit(char *buffer, const char *format, ...)
{
    return -ENOSYS;
}

#define dev_name(device) ((device)->name)
#define dev_fwnode(device) ((device)->of_node)
#define dev_get_drvdata(device) ((device)->driver_data)
#define dev_set_drvdata(device, data) ((void)((device)->driver_data = (data)))
#define dev_get_platdata(device) ((device)->platform_data)

static inline void *devm_kzalloc(struct device *device, size_t size, int flags)
{
    /* Two words keep the alignment that `calloc` gives. */
    void **block = calloc(1, 2 * sizeof(void *) + size);
    if (!block)
        return NULL;
    block[0] = device->allocations;
    device->allocations = block;
    return block + 2;
}

static inline bool spiseq_linux_is_verbose(void)
{
    static int verbose = -1;
    if (verbose < 0)
        verbose = getenv("SPISEQ_DEBUG") != NULL;
    return verbose;
}

#define dev_err(device, ...) (fprintf(stderr, "%s: ", dev_name(device)), (void)fprintf(stderr, __VA_ARGS__))
#define dev_warn dev_err
#define dev_dbg(device, ...) (spiseq_linux_is_verbose() ? dev_err(device, __VA_ARGS__) : (void)0)
#define dev_info dev_dbg

static inline int of_property_read_u32(const struct device_node *node, const char *name, u32 *value)
{
    const struct property *property = node ? node->properties : NULL;
    for (; property && property->name; property++) {
        if (strcmp(property->name, name) == 0) {
            *value = property->value;
            return 0;
        }
    }
    return -EINVAL;
}

#define device_property_read_u32(device, name, value) of_property_read_u32((device)->of_node, name, value)
#define device_property_present(device, name) (device_property_read_u32(device, name, &(u32){0}) == 0)

static inline bool of_device_is_compatible(const struct device_node *node, const char *compatible)
{
    return node && node->compatible && strcmp(node->compatible, compatible) == 0;
}

#define fwnode_device_is_compatible of_device_is_compatible
#define of_node_put(node) ((void)(node))
#define for_each_available_child_of_node(parent, node)                                             \
    for (node = (parent)->child; node; node = node->sibling)

static inline int of_get_available_child_count(const struct device_node *parent)
{
    const struct device_node *node;
    int count = 0;
    for_each_available_child_of_node(parent, node) count++;
    return count;
}

#endif
