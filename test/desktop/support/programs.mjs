/** What the desktop is made of, each with the Debian package that has it. */
export const DESKTOP_PROGRAMS = {
  'dbus-daemon': 'dbus-x11',
  import: 'imagemagick',
  openbox: 'openbox',
  thunar: 'thunar',
  xclip: 'xclip',
  'xdg-open': 'xdg-utils',
  xdotool: 'xdotool',
  xprop: 'x11-utils',
  xwininfo: 'x11-utils',
  Xvfb: 'xvfb',
};
