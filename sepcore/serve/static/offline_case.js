// Writes the case as a file when the server does not. It is plainer than the server's file: each
// key has its table's name, and each value is text. The command reads it all the same.

const LITERAL = ["name", "project", "tag", "revision", "reason", "component"];

const quoted = (text) => JSON.stringify(text.toWellFormed?.() ?? text).replaceAll("\x7f", "\\u007f");
const keyName = (name) => (/^[\w-]+$/.test(name) ? name : quoted(name));
const inBraces = (pairs) => `{ ${pairs.join(", ")} }`;

/** A field's text. Quotes that were typed are dropped, and a list of plain words stays a list. */
function textValue(name, typed) {
  const text = typed.trim();
  if (LITERAL.includes(name)) return quoted(text);
  if (/^\[("[\w .:-]+"(, ?"[\w .:-]+")*)?\]$/.test(text)) return text;
  return quoted(text.replace(/^(["'])(.*)\1$/s, "$2"));
}

/** A composition is a table if each row has a name of its own. Any other grid is a list. */
function gridValue(typed) {
  const rows = typed.filter((row) => Object.keys(row).length);
  const components = new Set(rows.map((row) => row.component?.trim()).filter(Boolean));
  if (components.size === rows.length) {
    const pair = ({ component, amount = "" }) => `${keyName(component.trim())} = ${quoted(amount)}`;
    return inBraces(rows.map(pair));
  }
  const cells = (row) => Object.entries(row)
    .map(([name, text]) => `${keyName(name)} = ${textValue(name, text)}`);
  return `[\n${rows.map((row) => `    ${inBraces(cells(row))},\n`).join("")}]`;
}

function assignments(values) {
  const isTable = (name) => Object.keys(values).some((key) => key.startsWith(`${name}.`));
  return Object.entries(values).map(([key, typed]) => {
    const name = isTable(key) ? `${key}_value` : key; // a name cannot be both
    const value = Array.isArray(typed) ? gridValue(typed) : textValue(key, typed);
    return `${name.split(".").map(keyName).join(".")} = ${value}`;
  });
}

/** `{file, name}` for a case, as `ask` gives them for a download. */
export function offlineCase({ values, cases }) {
  const others = cases.flatMap((other) => ["", "[[operating_case]]", ...assignments(other)]);
  const text = [...assignments({ format: "1", ...values }), ...others, ""].join("\n");
  const words = `${values.name ?? ""}`.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? ["case"];
  return { file: new Blob([text]), name: `${words.join("-").slice(0, 60)}.toml` };
}
