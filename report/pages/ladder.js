// Shows one rung at a time. Without this script, the page shows them all.
const sections = [...document.querySelectorAll("section")];
const links = [...document.querySelectorAll("nav a")];
let current = 0;

// Shrinks a line of mathematics that is wider than its box.
function fit(math) {
  math.style.fontSize = "";
  const share = (0.94 * math.parentElement.clientWidth) / math.firstElementChild.getBoundingClientRect().width;
  if (share < 1) math.style.fontSize = `${Math.max(share, 0.6) * parseFloat(getComputedStyle(math).fontSize)}px`;
}

function show(index) {
  current = Math.min(Math.max(index, 0), sections.length - 1);
  sections.forEach((section, i) => (section.hidden = i !== current));
  links.forEach((link, i) => link.setAttribute("aria-current", i === current));
  for (const math of sections[current]?.querySelectorAll("math") ?? []) fit(math);
}

for (const link of document.querySelectorAll('a[href^="#rung-"]')) {
  link.addEventListener("click", (event) => {
    event.preventDefault();
    show(Number(link.hash.slice("#rung-".length)));
    scrollTo(0, 0);
  });
}

// A presenter's remote sends PageUp and PageDown.
addEventListener("keydown", (event) => {
  const step = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 }[event.key];
  if (step && !event.altKey && !event.ctrlKey && !event.metaKey && scrollY < innerHeight / 2) {
    event.preventDefault();
    show(current + step);
  }
});

show(Number(location.hash.slice("#rung-".length)) || 0);
