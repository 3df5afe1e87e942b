"""A GTK window to drag from. The file that it is given holds the type to offer on its first line, and then the data."""

import sys

import gi

gi.require_version("Gtk", "3.0")
from gi.repository import Gdk, Gio, Gtk


def give(_widget, _context, selection, _info, _time):
    kind, _, data = open(sys.argv[1], encoding="utf-8").read().partition("\n")
    if kind == "files":
        selection.set_uris([Gio.File.new_for_commandline_arg(name).get_uri() for name in data.split("\n")])
    else:
        selection.set_text(data, -1)


window = Gtk.Window(default_width=100, default_height=100)
area = Gtk.EventBox()
area.drag_source_set(Gdk.ModifierType.BUTTON1_MASK, [], Gdk.DragAction.COPY)
if open(sys.argv[1], encoding="utf-8").readline() == "files\n":
    area.drag_source_add_uri_targets()
else:
    area.drag_source_add_text_targets()
area.connect("drag-data-get", give)
area.connect("drag-end", lambda *_: open(sys.argv[1] + ".ended", "a").write("."))
window.add(area)
window.move(900, 100)
window.show_all()
Gtk.main()
