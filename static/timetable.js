// Makes the timetable one tab stop, with arrow keys between its free times. Without this, each time is a tab stop.
{
	const table = document.querySelector(".openings");
	const buttons = [...(table?.querySelectorAll("button") ?? [])];

	const restOn = (stop) => {
		for (const button of buttons) button.tabIndex = button === stop ? 0 : -1;
	};
	const inColumn = (button) => buttons.filter((other) => other.parentNode.cellIndex === button.parentNode.cellIndex);
	const inRow = (button) => [...button.closest("tr").querySelectorAll("button")];
	const beside = (line, button, step) => line[line.indexOf(button) + step];

	const moves = {
		ArrowUp: (button) => beside(inColumn(button), button, -1),
		ArrowDown: (button) => beside(inColumn(button), button, 1),
		ArrowLeft: (button) => beside(inRow(button), button, -1),
		ArrowRight: (button) => beside(inRow(button), button, 1),
		Home: (button) => inColumn(button)[0],
		End: (button) => inColumn(button).at(-1),
	};

	table?.addEventListener("keydown", (event) => {
		const { target, key } = event;
		if (!buttons.includes(target) || !(key in moves) || event.ctrlKey || event.altKey || event.metaKey) return;
		event.preventDefault();
		moves[key](target)?.focus();
	});
	table?.addEventListener("focusin", ({ target }) => buttons.includes(target) && restOn(target));
	restOn(buttons.toSorted((a, b) => a.parentNode.cellIndex - b.parentNode.cellIndex)[0]);
}
