import type { Image } from "../../src/db/schema/index.js";
import type { Paged } from "../../src/lab/paging.js";
import { Icon } from "../components/icon.js";
import type { Html } from "../html.js";
import { Go, Heading, Tabs } from "../manage/frame.js";
import type { Links } from "../manage/links.js";
import { List, type ListState, Search } from "../manage/list.js";

interface ImagesProps {
	images: Paged<Image & { computers: number }>;
	list: ListState;
	add: string | false;
	links: Links;
}

/** The images that someone may edit. */
export function ImagesPage({ images, list, add, links }: ImagesProps): Html {
	const deleted = list.query.show === "deleted";
	const tabs = [
		{ label: "Current", href: list.address({ show: undefined }), current: !deleted },
		{ label: "Deleted", href: list.address({ show: "deleted" }), current: deleted },
	];
	return (
		<>
			<Heading title="Images" about="An image is what people reserve.">
				<Go to={add} tone="primary">
					Add an image
				</Go>
			</Heading>
			<div class="panel stack">
				<Search list={list} label="Search images">
					<Tabs tabs={tabs} />
				</Search>
				<List
					label="Images"
					page={images}
					list={list}
					empty={deleted ? "No image is deleted." : "There are no images for you to edit."}
					columns={[
						{
							title: "Name",
							sort: "name",
							cell: (image) => (
								<a class="with-icon" href={links.image(image.id)}>
									<Icon name={image.icon} />
									{image.prettyname}
								</a>
							),
						},
						{ title: "Operating system", sort: "os", cell: (image) => image.os, kind: "minor" },
						{
							title: "Computers",
							kind: "number",
							cell: (image) => image.computers || <span class="badge warn">Not published</span>,
						},
					]}
				/>
			</div>
		</>
	);
}
