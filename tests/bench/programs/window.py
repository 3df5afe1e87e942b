"""window.ts, with tkinter."""

import sys
import tkinter as tk


def exposed(_event):
    root.update_idletasks()
    root.winfo_pointerx()
    print("drawn", flush=True)
    sys.stdin.read()
    root.destroy()


root = tk.Tk()
root.title("Hello")
entry = tk.Entry(root)
entry.insert(0, "world")
label = tk.Label(root, text="Hello")
for widget in entry, tk.Button(root, text="Greet", command=lambda: 0), label:
    widget.pack()
label.bind("<Expose>", exposed)
root.mainloop()
