import type { FormState } from "../components/form.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Heading, Panel, type Tab, Tabs } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { type ListState, Search } from "../manage/list.js";

export interface GroupListProps {
	list: ListState;
	tabs: Tab[];
	add: Offer | false;
	form: FormState | undefined;
	links: Links;
}

interface FrameProps extends Omit<GroupListProps, "links"> {
	kind: "user" | "resource";
	about: string;
	/** The fields of the form that adds a group. */
	fields: Html;
	children: Html;
}

/** What surrounds either list of groups: the search, the tabs, and the form that adds one. */
export function GroupListFrame({ kind, about, list, tabs, add, form, fields, children }: FrameProps): Html {
	return (
		<>
			<Heading title="Groups" about={about} failed={form} />
			<div class={add ? "columns" : undefined}>
				<div class="panel stack">
					<Search list={list} label="Search groups">
						<Tabs tabs={tabs} />
					</Search>
					{children}
				</div>
				{add && (
					<Panel title={`New ${kind} group`}>
						<Editor offer={add} verb="Add group">
							{fields}
						</Editor>
					</Panel>
				)}
			</div>
		</>
	);
}
