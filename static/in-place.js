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
		const { headers, status } = event.detail.ctx.response;
		if (headers.has("Carrel-Fragment") || status === 204) {
			document.getElementById("unreachable")?.remove();
		} else {
			event.preventDefault();
			showTrouble();
		}
	});
	document.addEventListener("htmx:error", showTrouble);

	// Morphing keeps what was typed, the focus and the scroll position. That is right only while the page is the same.
	const subject = () =>
		`${location.pathname} ${["id", "node"].map((key) => new URLSearchParams(location.search).get(key))}`;
	let before;
	document.addEventListener("htmx:before:swap", ({ detail: { ctx } }) => {
		before = { subject: subject(), heading: document.querySelector("h1")?.textContent, form: ctx.request.form };
	});
	document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
		const notice = document.querySelector("#notices > .good");
		if (notice) setTimeout(() => notice.remove(), 8000);
		if (!ctx.target.matches?.(".workspace")) return;

		const heading = document.querySelector("h1");
		const sent = before.form?.method === "post" ? [before.form] : [];
		for (const form of subject() === before.subject ? sent : document.forms) form.reset();
		if (heading.textContent !== before.heading) {
			scrollTo(0, 0);
			heading.focus();
		}
		if (ctx.response.status >= 400) document.querySelector(".problem")?.focus();
	});

	// The answer to a first click can arrive before the second, and bring a fresh token for it to spend.
	document.addEventListener("click", (event) => {
		if (event.detail > 1 && event.target.closest("form button:not([role=checkbox])")) event.preventDefault();
	});
}
