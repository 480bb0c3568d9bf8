// The server renders the whole page. This asks for it again on each change and swaps in the parts that differ,
// leaving what is being typed, and the chosen files, alone.
const form = document.getElementById("inputs");
const byId = (id) => document.getElementById(id);
let latest = 0;
let pause;

function address(extra = {}) {
  const typed = [...new FormData(form)].filter(([, value]) => typeof value === "string" && value.trim());
  return `${location.pathname}?${new URLSearchParams([...typed, ...Object.entries(extra)])}`;
}

function ask(extra) {
  const headers = { "X-Partial": "yes" };
  if (form.getAttribute("method") !== "post") return fetch(address(extra), { headers });
  const body = new FormData();
  let size = 0;
  for (const [name, file] of new FormData(form)) {
    if (file instanceof File && file.name) {
      body.append(name, file);
      size += file.size;
    }
  }
  const most = Number(form.dataset.mostBytes);
  if (size > most) throw new RangeError(`Uploads are limited to ${most / 1e6} MB. The command line takes larger files.`);
  return fetch(address(extra), { method: "POST", headers, body });
}

function swapIn(page) {
  // Which assumptions apply depends on the conductor and the method.
  const wanted = [...page.querySelectorAll("#assumptions .field")];
  for (const field of document.querySelectorAll("#assumptions .field")) {
    if (!page.getElementById(field.id) && !field.contains(document.activeElement)) field.remove();
  }
  let before = byId("advice");
  for (const field of wanted) {
    if (!byId(field.id)) before.after(field.cloneNode(true));
    before = byId(field.id);
  }
  for (const control of form.querySelectorAll(".field input, .field select")) {
    const fresh = page.getElementById(control.id);
    if (!fresh) continue;
    control.setAttribute("aria-invalid", fresh.getAttribute("aria-invalid"));
    if (control.tagName === "INPUT") control.placeholder = fresh.placeholder;
    else if (control.textContent !== fresh.textContent || control.value !== fresh.value) control.innerHTML = fresh.innerHTML;
  }
  for (const part of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(part.id);
    // Rebuilding a part that has not changed would take the keyboard's focus out of it.
    if (fresh && part.served !== fresh.innerHTML) part.innerHTML = part.served = fresh.innerHTML;
  }
}

function fail(message) {
  const note = Object.assign(document.createElement("p"), { className: "problem", role: "alert", textContent: message });
  byId("result").served = "";
  byId("result").replaceChildren(note);
}

async function save(response) {
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

async function update(extra) {
  clearTimeout(pause);
  const turn = ++latest;
  byId("result").ariaBusy = "true";
  byId("status").textContent = extra ? "Preparing the file…" : "";
  try {
    const response = await ask(extra);
    if (response.headers.has("Content-Disposition")) return await save(response);
    const text = await response.text();
    if (turn !== latest) return;
    if (!response.headers.get("Content-Type").includes("html")) return fail(text);
    swapIn(new DOMParser().parseFromString(text, "text/html"));
    history.replaceState(null, "", address());
  } catch (error) {
    const lost = "pjmrate did not answer. Check that it is still running, and choose again any file that has changed.";
    if (turn === latest) fail(error instanceof RangeError ? error.message : lost);
  } finally {
    if (turn === latest) {
      byId("result").ariaBusy = "false";
      byId("status").textContent = "";
    }
  }
}

form.addEventListener("input", (event) => {
  // An answer that is on its way is already out of date.
  latest++;
  byId("result").ariaBusy = "true";
  clearTimeout(pause);
  const slow = location.pathname !== "/";
  pause = setTimeout(update, event.target.type === "text" ? (slow ? 400 : 40) : 0);
});

form.addEventListener("submit", (event) => {
  event.preventDefault();
  update(event.submitter?.name === "download" ? { download: event.submitter.value } : undefined);
});

byId("result").addEventListener("click", ({ target }) => {
  const field = target.dataset.cure && byId(target.dataset.cure);
  if (!field) return;
  field.value = "adds" in target.dataset && field.value.trim() ? `${field.value}; ${target.value}` : target.value;
  if (target.dataset.cure !== "set" && !target.value.endsWith("=HEADER")) return update();
  // The value in such a cure is only an example, so it waits to be typed over or confirmed.
  field.focus();
  field.setSelectionRange(field.value.lastIndexOf("=") + 1, field.value.length);
});

byId("reset-assumptions").addEventListener("click", () => {
  for (const control of document.querySelectorAll("#assumptions input, #assumptions select")) control.value = "";
  update();
});

// Something may have been typed or dropped before this script ran, or restored by the browser's Back button.
function edited(control) {
  if (control.options) return control.selectedIndex > 0 && !control.selectedOptions[0].defaultSelected;
  return control.value !== control.defaultValue || control.checked !== control.defaultChecked;
}
addEventListener("pageshow", () => [...form.querySelectorAll("input, select")].some(edited) && update());
