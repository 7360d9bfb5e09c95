// A click, Enter or the space bar opens a figure over the whole screen, at its full size or more.
addEventListener("DOMContentLoaded", () => {
  function enlarge(figure) {
    const dialog = document.createElement("dialog");
    dialog.className = "enlarged";
    dialog.setAttribute("aria-label", "Enlarged figure");
    dialog.innerHTML = `
      <form method="dialog"><button autofocus>Close</button></form>
      <div tabindex="0"><img></div>`;
    const image = dialog.querySelector("img");
    image.src = figure.src;
    image.alt = figure.alt;
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    figure.focus(); // the browser returns here when the dialog closes
    dialog.showModal();
    const view = image.parentElement;
    view.classList.toggle("scrolls", figure.naturalWidth > view.clientWidth);
  }

  for (const figure of document.querySelectorAll("main img:not(a img)")) {
    figure.tabIndex = 0;
    figure.setAttribute("role", "button");
    figure.setAttribute("aria-haspopup", "dialog");
    figure.parentElement.classList.add("has-figure");
    figure.addEventListener("click", () => enlarge(figure));
  }
});
