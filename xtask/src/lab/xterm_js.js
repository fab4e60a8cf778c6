// Runs a script in xterm.js with no window: node xterm_js.js SCRIPT DUMP
// `script` supplies the pty. OSC 7777 asks for every cell, with its attributes, in the file DUMP.
const { spawn } = require("child_process");
const fs = require("fs");
const { Terminal } = require("@xterm/headless");

const [script, dump] = process.argv.slice(2);
const terminal = new Terminal({ cols: 80, rows: 24, allowProposedApi: true });
const env = { ...process.env, TERM: "xterm-256color", LAB_DUMP: dump };
const child = spawn("script", ["-qec", `stty cols 80 rows 24; ${script}`, "/dev/null"], { env });

let title = "";
terminal.onTitleChange((text) => (title = text));
terminal.onData((reply) => child.stdin.write(reply));
child.stdout.on("data", (bytes) => terminal.write(bytes));
child.on("exit", () => process.exit());

terminal.parser.registerOscHandler(7777, () => {
  const buffer = terminal.buffer.active;
  const cells = [title, buffer.cursorX, buffer.cursorY];
  for (let row = 0; row < buffer.length; row++) {
    for (let column = 0; column < terminal.cols; column++) {
      const cell = buffer.getLine(row).getCell(column);
      cells.push(cell.getChars() || " ", cell.fg, cell.bg);
    }
  }
  fs.writeFileSync(`${dump}.part`, JSON.stringify(cells));
  fs.renameSync(`${dump}.part`, dump);
  return true;
});
