#include "../../shim/spi.h"
