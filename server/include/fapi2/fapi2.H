// As much of FAPI2, the hardware interface of Hostboot and the SBE, as their SPI drivers use. With
// it, p10_sbe_spi_cmd.C compiles unchanged and runs under `spiseq drive`. It needs C++11.
//
// FAPI_ERR goes to standard error. So do FAPI_IMP, FAPI_INF and FAPI_DBG, if the environment
// variable SPISEQ_DEBUG is set.
#ifndef SPISEQ_FAPI2_H
#define SPISEQ_FAPI2_H
#pragma GCC system_header

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <type_traits>

#include <spiseq.h>

#include "buffer.H"

namespace fapi2
{

enum ReturnCodes : uint32_t {
    FAPI2_RC_SUCCESS = 0,
    FAPI2_RC_FALSE = 0x02000001,
    FAPI2_RC_INVALID_PARAMETER = 0x02000002,
    FAPI2_RC_PLAT_ERR_SEE_DATA = 0x04000001,
    /// Every FAPI_ASSERT fails with this code, since the real ones are generated from XML.
    FAPI2_RC_ASSERT = 0x00000001,
};

class ReturnCode
{
public:
    constexpr ReturnCode(uint32_t code = FAPI2_RC_SUCCESS) : code(code) {}
    constexpr operator uint32_t() const { return code; }
    constexpr uint32_t getRC() const { return code; }

private:
    uint32_t code;
};

// They are weak, so the linker keeps one of each for all the source files.
__attribute__((weak)) ReturnCode current_err;

/// The TPM's clock divider in the upper 12 bits, and its receive delay in cycles in the lower 4.
typedef uint16_t ATTR_TPM_SPI_BUS_DIV_Type;
__attribute__((weak)) ATTR_TPM_SPI_BUS_DIV_Type ATTR_TPM_SPI_BUS_DIV = 0x0151;

enum TargetType : uint64_t { TARGET_TYPE_SYSTEM = 1, TARGET_TYPE_PROC_CHIP = 2 };

/// There is one processor, so a target holds nothing.
template <TargetType Type> class Target
{
};

// A default argument is evaluated at the call, so a finding stands at the driver's own line.
#define SPISEQ_CALLER spiseq_place(__builtin_FILE(), __builtin_LINE(), __builtin_FUNCTION())

inline ReturnCode returnCodeOf(int busError)
{
    return busError ? FAPI2_RC_PLAT_ERR_SEE_DATA : FAPI2_RC_SUCCESS;
}

template <TargetType Type>
ReturnCode getScom(const Target<Type> &, uint64_t address, buffer<uint64_t> &data,
                   spiseq_location at = SPISEQ_CALLER)
{
    return returnCodeOf(spiseq_getscom_at(at, address, data.pointer()));
}

template <TargetType Type>
ReturnCode putScom(const Target<Type> &, uint64_t address, buffer<uint64_t> data,
                   spiseq_location at = SPISEQ_CALLER)
{
    return returnCodeOf(spiseq_putscom_at(at, address, data));
}

/// FAPI2 counts the registers within a 1 KiB CFAM engine in words.
inline uint32_t cfamByteAddress(uint32_t address)
{
    return (address & ~0x3FFu) + 4 * (address & 0x3FFu);
}

template <TargetType Type>
ReturnCode getCfamRegister(const Target<Type> &, uint32_t address, buffer<uint32_t> &data,
                           spiseq_location at = SPISEQ_CALLER)
{
    return returnCodeOf(spiseq_getcfam_at(at, cfamByteAddress(address), data.pointer()));
}

template <TargetType Type>
ReturnCode putCfamRegister(const Target<Type> &, uint32_t address, buffer<uint32_t> data,
                           spiseq_location at = SPISEQ_CALLER)
{
    return returnCodeOf(spiseq_putcfam_at(at, cfamByteAddress(address), data));
}

inline ReturnCode delay(uint64_t ns, uint64_t /* simulator cycles */, bool /* fixed */ = false,
                        spiseq_location at = SPISEQ_CALLER)
{
    spiseq_delay_ns_at(at, ns);
    return FAPI2_RC_SUCCESS;
}

template <typename T> void endian_swap(T &value)
{
    unsigned char *bytes = reinterpret_cast<unsigned char *>(&value);
    std::reverse(bytes, bytes + sizeof value);
}

namespace trace
{

/// Drivers hand buffers and return codes to printf formats, which need their numbers.
template <typename T> T plain(T value) { return value; }
template <typename T> T plain(buffer<T> value) { return value; }
inline uint32_t plain(ReturnCode code) { return code; }

inline void line() {}

template <typename... Values> void line(const char *format, Values... values)
{
    // The last argument is never used. It tells the compiler that `format` is meant as a format.
    std::fprintf(stderr, format, plain(values)..., 0);
    std::fputc('\n', stderr);
}

inline bool isVerbose()
{
    static const bool verbose = std::getenv("SPISEQ_DEBUG") != nullptr;
    return verbose;
}

} // namespace trace
} // namespace fapi2

#define FAPI_ERR(...) fapi2::trace::line(__VA_ARGS__)
#define FAPI_DBG(...) (fapi2::trace::isVerbose() ? fapi2::trace::line(__VA_ARGS__) : void())
#define FAPI_INF FAPI_DBG
#define FAPI_IMP FAPI_DBG

#define FAPI_TRY(operation, ...)                                                                   \
    do {                                                                                           \
        if ((fapi2::current_err = (operation)) != fapi2::FAPI2_RC_SUCCESS) {                       \
            FAPI_ERR(__VA_ARGS__);                                                                 \
            goto fapi_try_exit;                                                                    \
        }                                                                                          \
    } while (0)

/// `error` is not compiled, so its generated class need not exist.
#define FAPI_ASSERT(condition, error, ...)                                                         \
    do {                                                                                           \
        if (!(condition)) {                                                                        \
            FAPI_ERR(__VA_ARGS__);                                                                 \
            fapi2::current_err = fapi2::FAPI2_RC_ASSERT;                                           \
            goto fapi_try_exit;                                                                    \
        }                                                                                          \
    } while (0)

/// An attribute is a variable of its name. Declare any that your code needs in the same way.
#define FAPI_ATTR_GET(attribute, target, value) ((value) = (attribute), fapi2::ReturnCode())
#define FAPI_ATTR_SET(attribute, target, value) ((attribute) = (value), fapi2::ReturnCode())

#endif
