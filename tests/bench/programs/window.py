"""window.ts, with tkinter."""

import sys
import tkinter as tk

root = tk.Tk()
root.title("Hello")
entry = tk.Entry(root)
entry.insert(0, "world")
for widget in entry, tk.Button(root, text="Greet", command=lambda: 0), tk.Label(root, text="Hello"):
    widget.pack()
while True:
    root.update()
    root.winfo_pointerx()
    if root.winfo_viewable():
        break
print("drawn", flush=True)
sys.stdin.read()
