import type { ResourceGroup } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import { counted } from "../../src/time/words.js";
import { type FormState, SelectField, TextField } from "../components/form.js";
import type { Html } from "../html.js";
import { List } from "../manage/list.js";
import { Picker, type Pickers } from "../manage/picker.js";
import { GroupListFrame, type GroupListProps } from "./group-list.js";

interface ResourceGroupsProps extends GroupListProps {
	groups: Paged<ResourceGroup & { size: number; mapped: ResourceGroup[] }>;
	pickers: Pickers;
}

const types = [
	{ value: "computer", label: "Computers" },
	{ value: "image", label: "Images" },
	{ value: "schedule", label: "Schedules" },
];

/** A resource group's name and owner. */
export function ResourceGroupFields({ form, pickers }: { form: FormState | undefined; pickers: Pickers }): Html {
	const hint = "A user group. Its members manage this group, and can reserve and edit all that is in it.";
	return (
		<>
			<TextField form={form} name="name" label="Name" required />
			<Picker form={form} pickers={pickers} kind="user group" name="owner" label="Owner" hint={hint} />
		</>
	);
}

/** The resource groups that someone manages. */
export function ResourceGroupsPage({ groups, links, pickers, ...frame }: ResourceGroupsProps): Html {
	const { list, form } = frame;
	const mappedTo = ({ mapped }: { mapped: ResourceGroup[] }): string =>
		mapped.length > 2 ? counted(mapped.length, "group") : mapped.map(({ name }) => name).join(", ");
	return (
		<GroupListFrame
			{...frame}
			about="A resource group holds images, computers or schedules, to be attached to nodes together."
			kind="resource"
			fields={
				<>
					<SelectField form={form} name="type" label="Holds" options={types} />
					<ResourceGroupFields form={form} pickers={pickers} />
				</>
			}
		>
			<List
				label="Resource groups"
				page={groups}
				list={list}
				empty="You manage no resource groups."
				columns={[
					{
						title: "Name",
						sort: "name",
						cell: (group) => <a href={links.resourceGroup(group.id)}>{group.name}</a>,
					},
					{ title: "Holds", sort: "type", cell: (group) => counted(group.size, group.type) },
					{ title: "Mapped to", cell: mappedTo, kind: "minor" },
				]}
			/>
		</GroupListFrame>
	);
}
