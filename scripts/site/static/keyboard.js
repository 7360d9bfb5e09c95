// The keyboard can do whatever the mouse can.
addEventListener("DOMContentLoaded", () => {
  // Quarto opens a section of its sidebar with links that have no address, which Tab skips.
  // The first is the section's title, or its arrow if the title leads to a page.
  for (const row of document.querySelectorAll("#quarto-sidebar .sidebar-item-container")) {
    const opener = row.querySelector("a[data-bs-toggle]");
    opener?.setAttribute("tabindex", "0");
    opener?.setAttribute("role", "button");
  }

  addEventListener("keydown", event => {
    const onButton = event.target.matches("[role=button][tabindex]:not(button)");
    if (onButton && ["Enter", " "].includes(event.key)) {
      event.preventDefault();
      event.target.click();
    }
    if (event.key === "Escape" && document.querySelector("#quarto-sidebar.show")) {
      const menuButton = document.querySelector(".quarto-btn-toggle");
      menuButton.click();
      menuButton.focus();
    }
  });
});
