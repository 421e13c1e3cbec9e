import type { UserGroup } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import { TextField } from "../components/form.js";
import type { Html } from "../html.js";
import { List } from "../manage/list.js";
import { GroupListFrame, type GroupListProps } from "./group-list.js";

/** The user groups that someone manages. */
export function GroupsPage(
	props: GroupListProps & { groups: Paged<UserGroup & { owner: string | null; size: number }> },
): Html {
	const { groups, links, ...frame } = props;
	const { list, form } = frame;
	return (
		<GroupListFrame
			{...frame}
			about="A user group is a class, a team or anyone else who gets rights together."
			kind="user"
			fields={<TextField form={form} name="name" label="Name" required />}
		>
			<List
				label="User groups"
				page={groups}
				list={list}
				empty="You manage no user groups."
				columns={[
					{ title: "Name", sort: "name", cell: (group) => <a href={links.userGroup(group.id)}>{group.name}</a> },
					{ title: "Owner", cell: (group) => group.owner },
					{
						title: "Members",
						kind: "number",
						cell: (group) => (group.everyone ? "All" : group.size),
					},
				]}
			/>
		</GroupListFrame>
	);
}
