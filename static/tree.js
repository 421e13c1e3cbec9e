// Makes the privilege tree one tab stop, with the arrow keys of a file manager. Without this, each item is a link.
{
	const items = () => [...document.querySelectorAll("[role=treeitem]")];

	const settleTabStop = () => {
		const all = items();
		const stop =
			all.find((item) => item === document.activeElement) ?? all.find((item) => item.ariaSelected === "true");
		for (const item of all) item.tabIndex = item === stop ? 0 : -1;
	};

	const moves = {
		ArrowDown: (item) => items()[items().indexOf(item) + 1],
		ArrowUp: (item) => items()[items().indexOf(item) - 1],
		Home: () => items()[0],
		End: () => items().at(-1),
		ArrowRight(item) {
			if (item.ariaExpanded === "true") return moves.ArrowDown(item);
			if (item.ariaExpanded === "false") item.previousElementSibling.click();
		},
		ArrowLeft(item) {
			if (item.ariaExpanded === "true") return item.previousElementSibling.click();
			return item.closest("[role=group]")?.parentElement.querySelector("[role=treeitem]");
		},
	};

	/** The next item that starts with a letter. */
	const startingWith = (item, letter) => {
		const all = items();
		const from = all.indexOf(item) + 1;
		return [...all.slice(from), ...all.slice(0, from)].find((other) => other.text.toLowerCase().startsWith(letter));
	};

	document.addEventListener("keydown", (event) => {
		const { target, key } = event;
		if (target.role !== "treeitem" || event.ctrlKey || event.altKey || event.metaKey) return;
		if (!(key in moves) && key.length > 1) return;
		event.preventDefault();
		(key in moves ? moves[key](target) : startingWith(target, key.toLowerCase()))?.focus();
		settleTabStop();
	});
	document.addEventListener("htmx:after:swap", settleTabStop);
	settleTabStop();
}
