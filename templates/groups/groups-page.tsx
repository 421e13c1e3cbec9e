import type { UserGroup } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import { type FormState, TextField } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading, Panel, type Tab, Tabs } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { List, type ListState, Search } from "../manage/list.js";

export interface GroupListProps {
	list: ListState;
	tabs: Tab[];
	add: Offer | false;
	form: FormState | undefined;
	links: Links;
}

/** The user groups that someone manages. */
export function GroupsPage(
	props: GroupListProps & { groups: Paged<UserGroup & { owner: string | null; size: number }> },
): Html {
	const { groups, list, tabs, add, form, links } = props;
	return (
		<>
			<Heading
				title="Groups"
				about="A user group is a class, a team or anyone else who gets rights together."
				failed={form}
			/>
			<div class={add ? "columns" : undefined}>
				<div class="panel stack">
					<Search list={list} label="Search groups">
						<Tabs tabs={tabs} />
					</Search>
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
				</div>
				{add && (
					<Panel title="New user group">
						<Editor offer={add} verb="Add group">
							<TextField form={form} name="name" label="Name" required />
						</Editor>
					</Panel>
				)}
			</div>
		</>
	);
}
