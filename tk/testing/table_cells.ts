/** Reaches the cells of a table, of which Tk has only those in view. */

import type { Application } from "../app/application.ts";
import { TABLE_CLASS, type TableInput } from "../table/table_input.ts";
import { cellText } from "../table/table_state.ts";

/** Data that is not in memory may have no end worth waiting for. */
const MOST_SEARCHED = 2_000_000;

/** Scrolls a table to the first heading or cell whose text is wanted. One that is in view goes before the others. */
export function scrollToCell(app: Application, path: string, isWanted: (text: string) => boolean): void {
  const { view } = app.windows.get(path).get(TABLE_CLASS) as TableInput;
  const { columns, order, top } = view.state;
  let column = columns.findIndex(({ key, title = String(key) }) => isWanted(title));
  for (const [start, end] of [[top, top + view.page], [0, MOST_SEARCHED]]) {
    for (let position = start; column < 0 && position < Math.min(end, order.length); position++) {
      const row = order.at(position);
      column = columns.findIndex((each) => isWanted(cellText(each, row)));
      if (column >= 0) view.state.see(position);
    }
  }
  if (column >= 0) view.seeColumn(column);
  app.run("::update", "idletasks");
}
