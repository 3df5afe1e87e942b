# The Debian packages that each job needs. Add a name here, and the next run installs it, in the chroot too.

TK_PACKAGES=(tcl8.6 tk8.6 fonts-dejavu-core)
DISPLAY_PACKAGES=(xvfb)
BENCH_PACKAGES=(python3-tk)

# For the tests on both versions of Tcl.
TEST_PACKAGES=(xsettingsd tcllib tklib dbus-bin xdg-desktop-portal xdg-desktop-portal-gtk xvfb xdotool git locales bwidget procps xclip x11-apps dbus-daemon)
# For tests/desktop/: a window manager, and the programs that set up a desktop and read it.
TEST_PACKAGES+=(openbox wmctrl x11-utils x11-xkb-utils x11-xserver-utils)
# What drags, shows notifications, has a tray, opens URLs and draws SVG.
TEST_PACKAGES+=(python3-gi gir1.2-gtk-3.0 dunst trayer xfce4-panel xdg-utils librsvg2-2)
# Debian builds Tktable for 8.6 only. The symbol table is checked against the headers.
TCL8_TEST_PACKAGES=(tk-table tcl8.6-dev tk8.6-dev)
# All that the chroot holds. Tk 8.6 is there to test a Tk that does not match its Tcl.
TCL9_PACKAGES=(tcl9.0 tk9.0 tcl9.0-dev tk9.0-dev libtk8.6 fonts-dejavu-core tzdata "${TEST_PACKAGES[@]}")

# A locale that writes one and a half as 1,5.
COMMA_LOCALE=de_DE

# All that Wine's chroot holds: Wine, the libraries that it opens at run time, and what builds Tcl/Tk for Windows.
WINE_PACKAGES=(
  wine64 wine fonts-wine fonts-liberation fonts-dejavu-core libfreetype6 libfontconfig1 libxrender1 libxcursor1 libxi6
  libxrandr2 libxfixes3 locales tzdata iproute2 bwidget tklib gcc-mingw-w64-x86-64-win32 libz-mingw-w64 make tcl8.6 xz-utils zip
)

# What runs programs for ARM64, and the libraries for ARM64 that they need.
EMULATOR_PACKAGES=(qemu-user-static iproute2)
ARM64_PACKAGES=(libtcl8.6 libtk8.6 libgcc-s1 libstdc++6)
# For the tests of programs that are built for other systems.
TARGET_TEST_PACKAGES=(nsis desktop-file-utils x11-utils)
