/** An address names either a part of the page, or a view of the matrix. */
function followAddress() {
  const fragment = location.hash.slice(1);
  if (fragment.includes("=")) {
    showMatrix(fragment);
  }
  const target = document.getElementById(fragment.includes("=") ? "matrix" : fragment);
  if (target instanceof HTMLDetailsElement) target.open = true;
  target?.scrollIntoView();
}

showReplays();
showMatrix("");
showSection("matrix", matrixRoot);
enhanceCauses();
showAcrossApis();
showSweep();
showGallery();
for (const section of document.querySelectorAll("section:not([hidden])")) {
  document
    .querySelector("nav")
    ?.append(
      element("a", { href: `#${section.id}` }, section.querySelector("h2")?.textContent ?? ""),
    );
}
addEventListener("hashchange", followAddress);
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll(
    ".cause, .about, #gallery details, #replays details",
  )) {
    details.setAttribute("open", "");
    // The browser would send this only after it has printed.
    details.dispatchEvent(new Event("toggle"));
  }
});
followAddress();
