// The numbers in a user's column. Whether a comma marks decimals or thousands is decided by the whole column.

// Thousands may also be set apart by a space or an apostrophe.
const notation = (decimal, thousands) => new RegExp(
  `^[-+]?(([1-9]\\d{0,2}([${thousands} ']\\d{3})+|\\d+)([${decimal}]\\d*)?|[${decimal}]\\d+)(e[-+]?\\d+)?$`, "i");
const WITH_POINT = notation(".", ","), WITH_COMMA = notation(",", ".");
const tidy = text => text.replace(/[−–]/g, "-").replace(/’/g, "'").replace(/\s/g, " ").replace(/ ?%$/, "");

// Above 0 if more cells can only have a decimal comma (1,5) than can only have a decimal point (1.5).
const commaVotes = texts => texts.map(tidy).reduce((votes, text) => votes + WITH_COMMA.test(text) - WITH_POINT.test(text), 0);

// Each cell's number or NaN, and how commas were read. `tableVotes` decides for a column such as 1,234 and 2,567.
function readNumbers(cells, tableVotes) {
  const texts = cells.map(tidy), commas = texts.filter(text => text.includes(","));
  if (commas.length && (commaVotes(texts) || tableVotes) > 0) {
    // Even here 12,000 may be twelve thousand, so it stays text.
    const isNumber = text => WITH_COMMA.test(text) && !/^[-+]?[1-9]\d{0,2},000$/.test(text);
    const numbers = texts.map(text => (isNumber(text) ? Number(text.replace(/[. ']/g, "").replace(",", ".")) : NaN));
    return { numbers, note: commas.some(isNumber) ? "decimal comma" : "" };
  }
  const numbers = texts.map(text => (WITH_POINT.test(text) ? Number(text.replace(/[, ']/g, "")) : NaN));
  return { numbers, note: commas.some(text => WITH_POINT.test(text)) ? "comma marks thousands" : "" };
}
