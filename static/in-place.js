// What Carrel adds to htmx.
{
	const showTrouble = () => {
		const notice = Object.assign(document.createElement("div"), {
			id: "unreachable",
			className: "notice bad",
			textContent: "The lab is not answering, so this page may be out of date.",
		});
		if (!document.getElementById(notice.id)) document.getElementById("notices").replaceChildren(notice);
	};

	// htmx swaps in whatever comes back, and a proxy's error page is a whole page.
	document.addEventListener("htmx:before:response", (event) => {
		const { headers } = event.detail.ctx.response;
		if (headers.has("Carrel-Fragment") || headers.has("HX-Redirect")) {
			document.getElementById("unreachable")?.remove();
		} else {
			event.preventDefault();
			showTrouble();
		}
	});
	document.addEventListener("htmx:error", showTrouble);

	// The answer to a first click can arrive before the second, and bring a fresh token for it to spend.
	document.addEventListener("click", (event) => {
		if (event.detail > 1 && event.target.closest("form button")) event.preventDefault();
	});
}
