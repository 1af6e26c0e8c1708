// Loaded with an editable table, and with the review of an upload.
if (!window.robocellFocus) {
  // A browser has one undo history for the whole page. Left alone, Ctrl+Z in a table would
  // take back whatever was last typed into any other field.
  let focused = null;
  document.addEventListener("keydown", (event) => {
    focused = document.activeElement;
    const key = (event.ctrlKey || event.metaKey) && event.key?.toLowerCase();
    if ((key === "z" || key === "y") && !focused.matches("input, textarea")) {
      event.preventDefault();
      const step = key === "y" || event.shiftKey ? "Redo" : "Undo";
      document.querySelector(`.st-key-${step}-edit button`)?.click();
    }
  }, true);
  document.addEventListener("beforeinput", (event) => {
    if (event.inputType.startsWith("history") && focused && event.target !== focused) {
      event.preventDefault();
    }
  }, true);

  // The element may be drawn a moment after the script that asks for it.
  window.robocellFocus = (selector, tries = 40) => {
    const element = document.querySelector(selector);
    if (element) element.focus({ preventScroll: true });
    else if (tries) setTimeout(() => window.robocellFocus(selector, tries - 1), 50);
  };
}
