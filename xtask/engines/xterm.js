// xterm.js as a filter: output in, replies out. It supplies no reply of its own.
const fs = require("fs");
const { Terminal } = require("@xterm/headless");

const dump = process.env.LAB_DUMP;
const terminal = new Terminal({ cols: 80, rows: 24, allowProposedApi: true });

let title = "";
terminal.onTitleChange((text) => (title = text));
terminal.onData((reply) => process.stdout.write(reply));
process.stdin.on("data", (bytes) => terminal.write(bytes));

terminal.parser.registerOscHandler(7777, () => {
  const buffer = terminal.buffer.active;
  const cells = [title, buffer.cursorX, buffer.cursorY];
  for (let row = 0; row < terminal.rows; row++) {
    for (let column = 0; column < terminal.cols; column++) {
      const cell = buffer.getLine(buffer.baseY + row).getCell(column);
      cells.push(cell.getChars() || " ", cell.fg, cell.bg);
    }
  }
  fs.writeFileSync(`${dump}.part`, JSON.stringify(cells));
  fs.renameSync(`${dump}.part`, dump);
  return true;
});
