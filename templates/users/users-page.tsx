import type { ListedUser } from "../../src/lab/manage/users.js";
import type { Paged } from "../../src/lab/paging.js";
import { Notice } from "../components/notice.js";
import type { Html } from "../html.js";
import { Go, Heading } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { type Column, List, type ListState, Search } from "../manage/list.js";

/** What sets an account apart, if anything does. */
export function Standing({ disabled, needsPassword, adminLevel }: ListedUser): Html {
	return (
		<>
			{adminLevel !== "none" && <span class="badge good">{adminLevel === "full" ? "Admin" : "Developer"}</span>}{" "}
			{disabled ? (
				<span class="badge bad">Disabled</span>
			) : (
				needsPassword && <span class="badge warn">No password</span>
			)}
		</>
	);
}

/** The columns of a list of users. Names are links for those who may follow them. */
export function userColumns(to: Links["user"]): Column<ListedUser>[] {
	return [
		{
			title: "Username",
			sort: "login",
			cell: (user) => (
				<>
					<a href={to(user.id)}>{user.label}</a> <Standing {...user} />
				</>
			),
		},
		{ title: "Name", sort: "name", cell: (user) => `${user.firstName} ${user.lastName}` },
		{ title: "Email", sort: "email", kind: "minor", cell: (user) => user.email },
	];
}

/** All users. */
export function UsersPage({
	users,
	list,
	add,
	links,
}: {
	users: Paged<ListedUser> & { tooBroad: boolean };
	list: ListState;
	add: string | false;
	links: Links;
}): Html {
	return (
		<>
			<Heading title="Users" about="To add a whole class, import its roster under Groups.">
				<Go to={add} tone="primary">
					Add a user
				</Go>
			</Heading>
			<div class="panel stack">
				<Search list={list} label="Search names and addresses" />
				{users.tooBroad && <Notice tone="warn">So many users match that only some are listed. Type more.</Notice>}
				<List
					label="Users"
					page={users}
					list={list}
					empty="There are no more users."
					columns={userColumns(links.user)}
				/>
			</div>
		</>
	);
}
