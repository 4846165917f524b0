"""What each folder may include, as docs/architecture.md lists it."""
import re

import pytest

from programs import TOP

# A folder may use those before it. Folders that share a row may not use each other.
ORDER = [["jpl"], ["imaging"], ["delivery"], ["document"], ["spooler"], ["filter", "backend"],
         ["tools", "app"]]
FOLDERS = [folder for row in ORDER for folder in row if (TOP / folder).is_dir()]

# Each library's headers, and the paths that may include them. Any other header must be libc's.
LIBRARIES = {
    r"cups/raster\.h": "document|spooler|filter|app",
    r"cups/.*": "spooler|filter|backend|tools/jplctl|app",
    r"libusb\.h": "delivery/transport",
    r"png\.h": "document|filter/pngtojplraster|tools",
    r"jpeglib\.h|jerror\.h|gif_lib\.h|libexif/.*|webp/.*|pango/.*|cairo.*": "document",
    r"zint\.h|ft2build\.h|fontconfig/.*": "tools/jplsim",
    r"pappl/.*": "app",
}
LIBC = """arpa/inet assert ctype dirent errno fcntl float getopt grp iconv ifaddrs inttypes limits
    linux/sockios locale math net/if netdb netinet/in netinet/tcp poll pthread pwd setjmp signal
    spawn stdarg stdatomic stdbool stddef stdint stdio stdlib string strings termios time unistd
    """.split()

NOT_IN_A_LIBRARY = r"\b(stderr|stdout|argv|getenv|setenv|exit|signal|sigaction|strtok|ppd\w+)\b"
VARIABLE_THAT_LASTS = r"(?m)^\s*static (?![^(=;\n]*\bconst\b)[^(=;\n]*[=;]"


def sources(folder):
    return {str(path.relative_to(TOP)): path.read_text() for path in (TOP / folder).rglob("*.[ch]")}


def without_comments_and_strings(text):
    return re.sub(r'(?s)/\*.*?\*/|\'\\?.\'|"(\\.|[^"\\])*"|#include <.*?>', "", text)


def may_include(path, header):
    owners = [paths for pattern, paths in LIBRARIES.items() if re.fullmatch(pattern, header)]
    if owners:
        return any(re.match(paths, path) for paths in owners)
    return header.startswith("sys/") or header.removesuffix(".h") in LIBC


@pytest.mark.parametrize("folder", FOLDERS)
def test_a_folder_uses_only_those_above_it_and_its_own_libraries(folder):
    rank = {each: number for number, row in enumerate(ORDER) for each in row}
    for path, text in sources(folder).items():
        for used in re.findall(r'#include "(\w+)/', text):
            assert used == folder or rank[used] < rank[folder], f"{path} includes {used}/"
        for header in re.findall(r"#include <(.*?)>", text):
            assert may_include(path, header), f"{path} includes {header}"


@pytest.mark.parametrize("folder", ["jpl", "imaging", "delivery", "document"])
def test_the_libraries_know_nothing_of_the_program_and_keep_no_state(folder):
    for path, text in sources(folder).items():
        code = without_comments_and_strings(text)
        assert not re.findall(NOT_IN_A_LIBRARY, code), path
        assert not re.findall(VARIABLE_THAT_LASTS, code), path
