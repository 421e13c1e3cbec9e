/** The address of each entry page that shows data, with who looks at it, for a site that `fillCampus` has filled. */
export function everyPage({ admin, teacher, student, ids }) {
	const pages = {
		student: ["/", "/?q=desktop", "/preferences"],
		teacher: ["/privileges", "/groups", `/group?id=${ids.group}`, "/all-reservations", "/all-reservations?show=past"],
		admin: [
			"/privileges",
			`/privileges?node=${ids.node}`,
			"/privileges?q=section",
			"/explain?user=student00000&image=Physics+desktop+1",
			"/publish",
			"/groups",
			"/groups?sort=-name",
			`/group?id=${ids.group}`,
			"/resource-groups",
			`/resource-group?id=${ids.resourceGroup}`,
			"/images",
			`/image?id=${ids.image}`,
			"/new-image",
			"/computers",
			"/computers?q=room1&sort=-memory",
			`/computer?id=${ids.computer}`,
			"/new-computers",
			"/computer-file",
			"/schedules",
			`/schedule?id=${ids.schedule}`,
			"/new-schedule",
			"/users",
			"/users?sort=-name&page=3",
			"/users?q=student000",
			"/users?q=s",
			"/users?q=dana",
			"/users?q=example.edu",
			`/user?id=${ids.user}`,
			"/new-user",
			"/all-reservations",
			"/all-reservations?show=past",
			"/all-reservations?show=past&q=student00000",
			"/audit",
			"/audit?who=sample-admin&type=computer&q=pc1",
		],
	};
	const users = { admin, teacher, student };
	return Object.entries(pages).flatMap(([role, addresses]) =>
		addresses.map((address) => ({ role, user: users[role], address })),
	);
}
