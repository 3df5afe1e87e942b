// Creates, updates and deletes the names in a list that can be filtered.
//
//   deno run --allow-ffi examples/7guis/crud.ts

// deno-lint-ignore no-import-prefix
import { signal } from "npm:@preact/signals-core@1.14.5";
import * as tk from "../../mod.ts";

const { ttk } = tk;
const people = signal([{ name: "Hans", surname: "Emil" }, { name: "Max", surname: "Mustermann" }]);
const [name, surname, noneChosen] = [signal(""), signal(""), signal(true)];
const typed = () => ({ name: name.value, surname: surname.value });

const table = tk.table({
  rows: people,
  columns: [{ key: "surname", title: "Surname" }, { key: "name", title: "Name" }],
  height: 6,
  onSelect([person]) {
    noneChosen.value = !person;
    if (person) [name.value, surname.value] = [person.name, person.surname];
  },
});
const prefix = ttk.entry({ placeholder: "Filter by surname" });
prefix.onChange((text) => table.filter = (person) => person.surname.toLowerCase().startsWith(text.toLowerCase()));

const create = () => people.value = [...people.value, typed()];
const remove = () => people.value = people.value.filter((person) => person !== table.selection[0]);
function update(): void {
  Object.assign(table.selection[0], typed());
  table.refresh();
}

const childLayout = { padx: "3p", pady: "3p", sticky: "nsew" } as const;
const form = ttk.frame([[ttk.label("Name"), ttk.entry(name)], [ttk.label("Surname"), ttk.entry(surname)]], {
  childLayout,
});
const buttons = ttk.frame([
  ttk.button("Create", { command: create }),
  ttk.button("Update", { command: update, disabled: noneChosen }),
  ttk.button("Delete", { command: remove, disabled: noneChosen }),
], { side: "left", childLayout });

tk.theme("system");
tk.main([[prefix], [table, form], [buttons, "-"]], {
  title: "CRUD",
  columnweights: [1],
  rowweights: [0, 1],
  childLayout,
}).show();
