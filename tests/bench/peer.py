"""The benchmark's work, done with tkinter. Reads a row's name a line, and answers with its time and its proof."""

import json
import sys
import time
import tkinter as tk
from tkinter import ttk

tcl = tk.Tcl().tk
root = None
INTEGERS = list(range(100_000))
STRINGS = [f"item{i}" for i in range(100_000)]
TEXT = "0123456789" * 1_000_000
BYTES = bytes(range(250)) * 40_000


def timed(work):
    start = time.perf_counter()
    result = work()
    return (time.perf_counter() - start) * 1000, result


def repeated(count, work):
    def loop():
        for _ in range(count):
            result = work()
        return result

    return timed(loop)


def call(n):
    def work():
        call = tcl.call
        for i in range(n):
            call("set", "x", i)

    return timed(work)[0], tcl.eval("set x")


def evaluate(n):
    tcl.eval("set x 0")

    def work():
        evaluate = tcl.eval
        for _ in range(n):
            evaluate("set x [expr {$x + 1}]")

    return timed(work)[0], tcl.eval("set x")


def callback(n):
    total = 0

    def add(i):
        nonlocal total
        total += int(i)

    tcl.createcommand("add", add)
    return timed(lambda: tcl.call("apply", "n {for {set i 0} {$i < $n} {incr i} {add $i}}", n))[0], total


def send(value, use):
    # setvar, unlike a call to set, does not convert the value back.
    def row(n):
        ms, result = repeated(n, lambda: tcl.setvar("x", value) or tcl.eval(use))
        return ms, f"{result} {tcl.eval('string length $x')}"

    return row


def receive(make):
    def row(n):
        tcl.eval(f"set x [{make}]; list")
        ms, value = repeated(n, lambda: tcl.getvar("x"))
        return ms, f"{len(value)} {value[-1]}"

    return row


def label(n):
    widget = tk.Label(root)
    texts = [f"text {i}" for i in range(n)]

    def work():
        for text in texts:
            widget["text"] = text

    return timed(work)[0], widget["text"]


def line(n):
    canvas = tk.Canvas(root)

    def work():
        for i in range(n):
            canvas.create_line(i, 0, 100, i)

    return timed(work)[0], len(canvas.find_all())


def tree_row(n):
    tree = ttk.Treeview(root, columns=("a", "b", "c"))

    def work():
        for i in range(n):
            tree.insert("", "end", values=("name", i, "a note"))

    return timed(work)[0], len(tree.get_children())


def motion(n):
    frame = tk.Frame(root)
    frame.winfo_id()
    total = 0

    def moved(event):
        nonlocal total
        total += event.x

    frame.bind("<Motion>", moved)
    loop = "{w n} {for {set i 0} {$i < $n} {incr i} {event generate $w <Motion> -x $i}}"
    return timed(lambda: root.tk.call("apply", loop, frame, n))[0], total


def form(n):
    def work():
        frame = tk.Frame(root)
        for i in range(n // 4):
            row = tk.Frame(frame)
            for child in tk.Label(row, text=f"Field {i}"), tk.Entry(row), tk.Button(row, text="Go", command=lambda: 0):
                child.pack(side="left")
            row.pack()
        frame.pack()
        count = root.tk.eval(f"llength [winfo children {frame}]")
        frame.destroy()
        return count

    return timed(work)


def photo(n):
    # The quickest way in without extensions is PPM, which has no alpha. The frames are in that form beforehand.
    image = tk.PhotoImage(master=root, width=640, height=480)
    frames = [b"P6 640 480 255 " + bytes([i, 2, 3]) * (640 * 480) for i in range(n)]

    def work():
        for frame in frames:
            root.tk.call(image, "put", frame, "-format", "ppm")

    return timed(work)[0], image.get(639, 479)[0]


TCL_ROWS = {
    "version": lambda n: (0, tcl.eval("info patchlevel")),
    "call": call,
    "eval": evaluate,
    "callback": callback,
    "integersIn": send(INTEGERS, "apply {{} {foreach e $::x {incr sum $e}; set sum}}"),
    "integersOut": receive("apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l $i}; set l}}"),
    "stringsIn": send(STRINGS, "apply {{} {foreach e $::x {if {$e ne {}} {incr count}}; set count}}"),
    "stringsOut": receive("split [apply {{} {for {set i 0} {$i < 100000} {incr i} {lappend l item$i}; join $l}}]"),
    "textIn": send(TEXT, "string equal $x {}"),
    "textOut": receive("string repeat 0123456789 1000000"),
    "bytesIn": send(BYTES, "string length $x"),
    "bytesOut": receive("binary format x9999999c 7"),
}
TK_ROWS = {"label": label, "line": line, "treeRow": tree_row, "motion": motion, "form": form, "photo": photo}
# tkinter has only the loop.
TK_ROWS |= {"createAll": line, "insertAll": tree_row}

for request in sys.stdin:
    name, count = json.loads(request)
    if name in TK_ROWS and root is None:
        root = tk.Tk()
        root.withdraw()
    ms, proof = {**TCL_ROWS, **TK_ROWS}[name](count)
    if root is not None:
        for child in list(root.children.values()):
            child.destroy()
        root.update()
    print(json.dumps([ms, str(proof)]), flush=True)
