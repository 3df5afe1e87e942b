/** The subcommands of Tk's functions, by the type of their result. Both the calls and their types are made from it. */

/** `value` is for those that have no result, or whose result depends on the other arguments. */
export const SUBCOMMANDS = {
  clipboard: { string: "get", value: "append clear" },
  console: { string: "eval title", value: "hide show" },
  event: { strings: "info", value: "add delete generate" },
  font: { string: "create", number: "measure", strings: "families names", value: "actual configure delete metrics" },
  grab: { string: "status", value: "current release set" },
  grid: {
    string: "anchor",
    numbers: "bbox location size",
    strings: "content slaves",
    value: "columnconfigure configure forget info propagate remove rowconfigure",
  },
  image: { string: "create type", number: "height inuse width", strings: "names types", value: "delete" },
  option: { string: "get", value: "add clear readfile" },
  pack: { strings: "content slaves", value: "configure forget info propagate" },
  place: { strings: "content slaves", value: "configure forget info" },
  selection: { string: "get own", value: "clear handle" },
  tk: {
    string: "appname windowingsystem",
    value: "busy caret fontchooser inactive print scaling sysnotify systray useinputmethods",
  },
  ttk_style: { string: "lookup", value: "configure element layout map theme" },
  winfo: {
    string: `atomname class containing geometry id manager name parent pathname screen screenvisual server toplevel
      visual visualid`,
    number: `atom cells colormapfull depth exists fpixels height ismapped pixels pointerx pointery reqheight reqwidth
      rootx rooty screencells screendepth screenheight screenmmheight screenmmwidth screenwidth viewable vrootheight
      vrootwidth vrootx vrooty width x y`,
    strings: "children interps",
    numbers: "pointerxy rgb",
    value: "visualsavailable",
  },
  wm: {
    string: `client focusmodel frame geometry group iconbitmap iconmask iconname iconwindow positionfrom sizefrom state
      title transient`,
    strings: "colormapwindows command",
    numbers: "aspect grid iconposition maxsize minsize resizable",
    value: `attributes deiconify forget iconbadge iconify iconphoto manage overrideredirect protocol stackorder
      withdraw`,
  },
} as const;
