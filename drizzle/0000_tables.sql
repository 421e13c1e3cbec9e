CREATE TABLE `api_tokens` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`name` text NOT NULL,
	`digest` text NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL,
	`used_at` integer,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `api_tokens_digest_unique` ON `api_tokens` (`digest`);--> statement-breakpoint
CREATE INDEX `api_tokens_user` ON `api_tokens` (`user_id`);--> statement-breakpoint
CREATE TABLE `idempotency_keys` (
	`user_id` integer NOT NULL,
	`key` text NOT NULL,
	`request` text NOT NULL,
	`reply` text NOT NULL,
	`expires_at` integer NOT NULL,
	PRIMARY KEY(`user_id`, `key`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `idempotency_keys_expiry` ON `idempotency_keys` (`expires_at`);--> statement-breakpoint
CREATE TABLE `block_seats` (
	`block_time_id` integer NOT NULL,
	`computer_id` integer NOT NULL,
	PRIMARY KEY(`block_time_id`, `computer_id`),
	FOREIGN KEY (`block_time_id`) REFERENCES `block_times`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`computer_id`) REFERENCES `computers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `block_seats_computer` ON `block_seats` (`computer_id`);--> statement-breakpoint
CREATE TABLE `block_times` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`block_id` integer NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`skipped` integer DEFAULT false NOT NULL,
	`dropped` integer DEFAULT false NOT NULL,
	`holding` integer DEFAULT false NOT NULL,
	FOREIGN KEY (`block_id`) REFERENCES `blocks`(`id`) ON UPDATE no action ON DELETE cascade,
	CONSTRAINT "block_times_period" CHECK(start < "end")
);
--> statement-breakpoint
CREATE INDEX `block_times_block` ON `block_times` (`block_id`,`start`);--> statement-breakpoint
CREATE INDEX `block_times_holding` ON `block_times` (`start`) WHERE holding = 1;--> statement-breakpoint
CREATE INDEX `block_times_end` ON `block_times` (`end`);--> statement-breakpoint
CREATE TABLE `blocks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`image_id` integer NOT NULL,
	`group_id` integer,
	`owner_id` integer NOT NULL,
	`seats` integer NOT NULL,
	`status` text NOT NULL,
	`any_computer` integer DEFAULT false NOT NULL,
	`release_minutes` integer,
	`time_zone` text NOT NULL,
	`recurrence` text NOT NULL,
	`skipped_dates` text DEFAULT '[]' NOT NULL,
	`note` text DEFAULT '' NOT NULL,
	`reason` text DEFAULT '' NOT NULL,
	`proposal` text,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE set null,
	FOREIGN KEY (`owner_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `blocks_group` ON `blocks` (`group_id`);--> statement-breakpoint
CREATE INDEX `blocks_image` ON `blocks` (`image_id`);--> statement-breakpoint
CREATE TABLE `computer_changes` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`computer_id` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `computer_changes_computerId_unique` ON `computer_changes` (`computer_id`);--> statement-breakpoint
CREATE TABLE `homes` (
	`user_id` integer NOT NULL,
	`image_id` integer NOT NULL,
	`bytes` integer DEFAULT 0 NOT NULL,
	`changed_at` integer,
	`problem` text,
	PRIMARY KEY(`user_id`, `image_id`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `reservations` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`image_id` integer NOT NULL,
	`revision_id` integer NOT NULL,
	`purpose` text DEFAULT 'use' NOT NULL,
	`computer_id` integer NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`created_at` integer NOT NULL,
	`lead_id` integer,
	`block_time_id` integer,
	`name` text DEFAULT '' NOT NULL,
	`admin_group_id` integer,
	`login_group_id` integer,
	`unattended` integer DEFAULT false NOT NULL,
	`ready_at` integer,
	`first_ready_at` integer,
	`connect_by` integer,
	`connected_at` integer,
	`idle_until` integer,
	`unseated_at` integer,
	`password` text,
	`ending` text,
	`ended_at` integer,
	`tallied_until` integer,
	`tallied` integer DEFAULT false NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`revision_id`) REFERENCES `image_revisions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`computer_id`) REFERENCES `computers`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`lead_id`) REFERENCES `reservations`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`block_time_id`) REFERENCES `block_times`(`id`) ON UPDATE no action ON DELETE set null,
	FOREIGN KEY (`admin_group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE set null,
	FOREIGN KEY (`login_group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE set null,
	CONSTRAINT "reservations_period" CHECK(start < "end"),
	CONSTRAINT "reservations_ending" CHECK((ending is null) = (ended_at is null))
);
--> statement-breakpoint
CREATE INDEX `reservations_user` ON `reservations` (`user_id`,`ended_at`,`image_id`);--> statement-breakpoint
CREATE INDEX `reservations_live_computer` ON `reservations` (`computer_id`,`end`) WHERE ended_at is null;--> statement-breakpoint
CREATE INDEX `reservations_live_image` ON `reservations` (`image_id`,`end`) WHERE ended_at is null;--> statement-breakpoint
CREATE INDEX `reservations_live_start` ON `reservations` (`start`) WHERE ended_at is null;--> statement-breakpoint
CREATE INDEX `reservations_unready` ON `reservations` (`start`) WHERE ended_at is null and ready_at is null;--> statement-breakpoint
CREATE INDEX `reservations_past` ON `reservations` (`ended_at`) WHERE ended_at is not null;--> statement-breakpoint
CREATE INDEX `reservations_past_computer` ON `reservations` (`computer_id`,`ended_at`) WHERE ended_at is not null;--> statement-breakpoint
CREATE INDEX `reservations_lead` ON `reservations` (`lead_id`) WHERE lead_id is not null;--> statement-breakpoint
CREATE INDEX `reservations_class` ON `reservations` (`block_time_id`) WHERE block_time_id is not null;--> statement-breakpoint
CREATE INDEX `reservations_live_servers` ON `reservations` (`start`) WHERE purpose = 'server' and ended_at is null;--> statement-breakpoint
CREATE INDEX `reservations_untallied` ON `reservations` (`start`) WHERE ended_at is not null and tallied = 0;--> statement-breakpoint
CREATE TABLE `seat_failures` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`reservation_id` integer,
	`revision_id` integer NOT NULL,
	`computer_id` integer NOT NULL,
	`kind` text NOT NULL,
	`detail` text NOT NULL,
	`at` integer NOT NULL,
	FOREIGN KEY (`reservation_id`) REFERENCES `reservations`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`revision_id`) REFERENCES `image_revisions`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`computer_id`) REFERENCES `computers`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `seat_failures_reservation` ON `seat_failures` (`reservation_id`,`at`);--> statement-breakpoint
CREATE INDEX `seat_failures_time` ON `seat_failures` (`at`);--> statement-breakpoint
CREATE INDEX `seat_failures_computer` ON `seat_failures` (`computer_id`);--> statement-breakpoint
CREATE TABLE `seats` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`computer_id` integer NOT NULL,
	`reservation_id` integer,
	`revision_id` integer NOT NULL,
	`plan` text NOT NULL,
	`phase` text NOT NULL,
	`task` text,
	`comment` text DEFAULT '' NOT NULL,
	`state` text,
	`account` text,
	FOREIGN KEY (`computer_id`) REFERENCES `computers`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`reservation_id`) REFERENCES `reservations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`revision_id`) REFERENCES `image_revisions`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `seats_name_unique` ON `seats` (`name`);--> statement-breakpoint
CREATE UNIQUE INDEX `seats_computerId_unique` ON `seats` (`computer_id`);--> statement-breakpoint
CREATE INDEX `seats_reservation` ON `seats` (`reservation_id`);--> statement-breakpoint
CREATE INDEX `seats_phase` ON `seats` (`phase`);--> statement-breakpoint
CREATE TABLE `waitlist` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`image_id` integer NOT NULL,
	`start` integer,
	`minutes` integer NOT NULL,
	`joined_at` integer NOT NULL,
	`until` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `waitlist_user` ON `waitlist` (`user_id`);--> statement-breakpoint
CREATE INDEX `waitlist_image` ON `waitlist` (`image_id`);--> statement-breakpoint
CREATE TABLE `announcements` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`message` text NOT NULL,
	`is_public` integer DEFAULT false NOT NULL,
	CONSTRAINT "announcements_period" CHECK(start < "end")
);
--> statement-breakpoint
CREATE INDEX `announcements_end` ON `announcements` (`end`);--> statement-breakpoint
CREATE TABLE `calendar_feeds` (
	`user_id` integer PRIMARY KEY NOT NULL,
	`digest` text NOT NULL,
	`sealed` text NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `calendar_feeds_digest_unique` ON `calendar_feeds` (`digest`);--> statement-breakpoint
CREATE TABLE `event_changes` (
	`kind` text NOT NULL,
	`id` integer NOT NULL,
	`count` integer NOT NULL,
	PRIMARY KEY(`kind`, `id`)
);
--> statement-breakpoint
CREATE TABLE `maintenance_windows` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`start` integer NOT NULL,
	`end` integer NOT NULL,
	`message` text NOT NULL,
	`announce_hours` integer NOT NULL,
	`lets_run` integer DEFAULT false NOT NULL,
	CONSTRAINT "maintenance_windows_period" CHECK(start < "end")
);
--> statement-breakpoint
CREATE INDEX `maintenance_windows_end` ON `maintenance_windows` (`end`);--> statement-breakpoint
CREATE TABLE `muted_topics` (
	`user_id` integer NOT NULL,
	`topic` text NOT NULL,
	PRIMARY KEY(`user_id`, `topic`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `outbox` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`news` text NOT NULL,
	`created_at` integer NOT NULL,
	`due_at` integer NOT NULL,
	`failures` integer DEFAULT 0 NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `outbox_due` ON `outbox` (`due_at`);--> statement-breakpoint
CREATE INDEX `outbox_user` ON `outbox` (`user_id`);--> statement-breakpoint
CREATE TABLE `password_resets` (
	`id` text PRIMARY KEY NOT NULL,
	`user_id` integer NOT NULL,
	`stamp` text NOT NULL,
	`times_asked` integer NOT NULL,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `password_resets_userId_unique` ON `password_resets` (`user_id`);--> statement-breakpoint
CREATE TABLE `reminders` (
	`reservation_id` integer PRIMARY KEY NOT NULL,
	`end` integer NOT NULL,
	FOREIGN KEY (`reservation_id`) REFERENCES `reservations`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `one_clicks` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`image_id` integer NOT NULL,
	`name` text NOT NULL,
	`minutes` integer NOT NULL,
	`auto_login` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `one_clicks_user` ON `one_clicks` (`user_id`);--> statement-breakpoint
CREATE TABLE `affiliations` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`skin_id` text,
	FOREIGN KEY (`skin_id`) REFERENCES `skins`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `affiliations_name_unique` ON `affiliations` (`name`);--> statement-breakpoint
CREATE TABLE `group_members` (
	`user_id` integer NOT NULL,
	`group_id` integer NOT NULL,
	`method_id` text,
	PRIMARY KEY(`user_id`, `group_id`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `group_members_group` ON `group_members` (`group_id`,`user_id`);--> statement-breakpoint
CREATE TABLE `identities` (
	`method_id` text NOT NULL,
	`subject` text NOT NULL,
	`user_id` integer NOT NULL,
	PRIMARY KEY(`method_id`, `subject`),
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `identities_user` ON `identities` (`user_id`,`method_id`);--> statement-breakpoint
CREATE TABLE `invitations` (
	`id` text PRIMARY KEY NOT NULL,
	`user_id` integer NOT NULL,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `invitations_userId_unique` ON `invitations` (`user_id`);--> statement-breakpoint
CREATE TABLE `local_passwords` (
	`user_id` integer PRIMARY KEY NOT NULL,
	`hash` text NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `recovery_codes` (
	`user_id` integer NOT NULL,
	`digest` text NOT NULL,
	PRIMARY KEY(`user_id`, `digest`),
	FOREIGN KEY (`user_id`) REFERENCES `second_factors`(`user_id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `second_factors` (
	`user_id` integer PRIMARY KEY NOT NULL,
	`secret` text NOT NULL,
	`last_step` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `sign_ins` (
	`id` text PRIMARY KEY NOT NULL,
	`user_id` integer NOT NULL,
	`viewing_as_id` integer,
	`address` text NOT NULL,
	`user_agent` text NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`viewing_as_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE INDEX `sign_ins_user` ON `sign_ins` (`user_id`);--> statement-breakpoint
CREATE INDEX `sign_ins_expiry` ON `sign_ins` (`expires_at`);--> statement-breakpoint
CREATE TABLE `spent_answers` (
	`id` text PRIMARY KEY NOT NULL,
	`until` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `ssh_keys` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`user_id` integer NOT NULL,
	`type` text NOT NULL,
	`key` text NOT NULL,
	`comment` text NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `ssh_keys_key` ON `ssh_keys` (`user_id`,`key`);--> statement-breakpoint
CREATE TABLE `user_groups` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`affiliation_id` integer,
	`name` text NOT NULL,
	`everyone` integer DEFAULT false NOT NULL,
	`owner_id` integer,
	`editor_group_id` integer,
	`initial_minutes` integer,
	`total_minutes` integer,
	`extension_minutes` integer,
	`at_once` integer,
	`weekly_hours` integer,
	`kind` text DEFAULT 'custom' NOT NULL,
	`permissions` text DEFAULT '[]' NOT NULL,
	FOREIGN KEY (`affiliation_id`) REFERENCES `affiliations`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`owner_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE set null,
	FOREIGN KEY (`editor_group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `user_groups_name` ON `user_groups` (`name`,`affiliation_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `user_groups_everyone` ON `user_groups` (`everyone`) WHERE everyone = 1;--> statement-breakpoint
CREATE INDEX `user_groups_order` ON `user_groups` (name collate nocase);--> statement-breakpoint
CREATE INDEX `user_groups_owner` ON `user_groups` (`owner_id`);--> statement-breakpoint
CREATE INDEX `user_groups_editors` ON `user_groups` (`editor_group_id`);--> statement-breakpoint
CREATE TABLE `users` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`affiliation_id` integer NOT NULL,
	`login` text NOT NULL,
	`first_name` text DEFAULT '' NOT NULL,
	`last_name` text DEFAULT '' NOT NULL,
	`email` text DEFAULT '' NOT NULL,
	`time_zone` text,
	`admin_level` text DEFAULT 'none' NOT NULL,
	`disabled` integer DEFAULT false NOT NULL,
	`created_at` integer NOT NULL,
	`first_used_at` integer,
	`erased_at` integer,
	FOREIGN KEY (`affiliation_id`) REFERENCES `affiliations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE UNIQUE INDEX `users_login` ON `users` (`login`,`affiliation_id`);--> statement-breakpoint
CREATE INDEX `users_email` ON `users` (`email`);--> statement-breakpoint
CREATE INDEX `users_last_name` ON `users` (last_name collate nocase);--> statement-breakpoint
CREATE INDEX `users_admins` ON `users` (`id`) WHERE admin_level <> 'none';--> statement-breakpoint
CREATE TABLE `attachments` (
	`node_id` integer NOT NULL,
	`cascade` integer DEFAULT false NOT NULL,
	`block` integer DEFAULT false NOT NULL,
	`group_id` integer NOT NULL,
	`rights` text NOT NULL,
	PRIMARY KEY(`group_id`, `node_id`),
	FOREIGN KEY (`node_id`) REFERENCES `nodes`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`group_id`) REFERENCES `resource_groups`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `attachments_node` ON `attachments` (`node_id`);--> statement-breakpoint
CREATE TABLE `grants` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`node_id` integer NOT NULL,
	`cascade` integer DEFAULT false NOT NULL,
	`block` integer DEFAULT false NOT NULL,
	`user_id` integer,
	`group_id` integer,
	`rights` text NOT NULL,
	FOREIGN KEY (`node_id`) REFERENCES `nodes`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE cascade,
	CONSTRAINT "grants_one_subject" CHECK((user_id is null) <> (group_id is null))
);
--> statement-breakpoint
CREATE UNIQUE INDEX `grants_user` ON `grants` (`user_id`,`node_id`);--> statement-breakpoint
CREATE UNIQUE INDEX `grants_group` ON `grants` (`group_id`,`node_id`);--> statement-breakpoint
CREATE INDEX `grants_node` ON `grants` (`node_id`);--> statement-breakpoint
CREATE TABLE `mappings` (
	`image_group_id` integer NOT NULL,
	`computer_group_id` integer NOT NULL,
	PRIMARY KEY(`image_group_id`, `computer_group_id`),
	FOREIGN KEY (`image_group_id`) REFERENCES `resource_groups`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`computer_group_id`) REFERENCES `resource_groups`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE TABLE `nodes` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`parent_id` integer,
	`name` text NOT NULL,
	FOREIGN KEY (`parent_id`) REFERENCES `nodes`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `nodes_name` ON `nodes` (`parent_id`,`name`);--> statement-breakpoint
CREATE TABLE `resource_group_members` (
	`group_id` integer NOT NULL,
	`resource_id` integer NOT NULL,
	PRIMARY KEY(`group_id`, `resource_id`),
	FOREIGN KEY (`group_id`) REFERENCES `resource_groups`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE INDEX `resource_group_members_resource` ON `resource_group_members` (`resource_id`);--> statement-breakpoint
CREATE TABLE `resource_groups` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`type` text NOT NULL,
	`name` text NOT NULL,
	`owner_group_id` integer,
	FOREIGN KEY (`owner_group_id`) REFERENCES `user_groups`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `resource_groups_name` ON `resource_groups` (`type`,`name`);--> statement-breakpoint
CREATE TABLE `refusals` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`at` integer NOT NULL,
	`user_id` integer NOT NULL,
	`image_id` integer NOT NULL,
	`reason` text NOT NULL,
	`tallied` integer DEFAULT false NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE INDEX `refusals_time` ON `refusals` (`at`);--> statement-breakpoint
CREATE INDEX `refusals_untallied` ON `refusals` (`at`) WHERE tallied = 0;--> statement-breakpoint
CREATE TABLE `tallies` (
	`scope` text NOT NULL,
	`subject_id` integer NOT NULL,
	`day` integer NOT NULL,
	`span` integer NOT NULL,
	`reservations` integer NOT NULL,
	`held_ms` integer NOT NULL,
	`peak` integer NOT NULL,
	`no_shows` integer NOT NULL,
	`failed` integer NOT NULL,
	`readied` integer NOT NULL,
	`waited_ms` integer NOT NULL,
	`refused` integer NOT NULL,
	`turned_away` integer NOT NULL,
	PRIMARY KEY(`scope`, `span`, `day`, `subject_id`)
);
--> statement-breakpoint
CREATE TABLE `tally_days` (
	`scope` text NOT NULL,
	`subject_id` integer NOT NULL,
	`day` integer NOT NULL,
	`peaks` text NOT NULL,
	`waits` text NOT NULL,
	`reasons` text NOT NULL,
	`steps` text NOT NULL,
	PRIMARY KEY(`scope`, `day`, `subject_id`)
);
--> statement-breakpoint
CREATE TABLE `computers` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`host_id` integer NOT NULL,
	`schedule_id` integer,
	`state` text DEFAULT 'available' NOT NULL,
	`state_reason` text DEFAULT '' NOT NULL,
	`address` text DEFAULT '' NOT NULL,
	`problem` text,
	`platform` text DEFAULT 'any' NOT NULL,
	`cores` integer DEFAULT 1 NOT NULL,
	`memory_mb` integer DEFAULT 1024 NOT NULL,
	`speed_mhz` integer DEFAULT 0 NOT NULL,
	`network_mbps` integer DEFAULT 0 NOT NULL,
	`connection_notes` text DEFAULT '' NOT NULL,
	`vacated_at` integer DEFAULT 0 NOT NULL,
	`recent_failures` integer DEFAULT 0 NOT NULL,
	`owner_id` integer,
	`deleted_at` integer,
	FOREIGN KEY (`host_id`) REFERENCES `hosts`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`schedule_id`) REFERENCES `schedules`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`owner_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `computers_name` ON `computers` (`name`) WHERE deleted_at is null;--> statement-breakpoint
CREATE INDEX `computers_host` ON `computers` (`host_id`);--> statement-breakpoint
CREATE TABLE `fetches` (
	`host_id` integer NOT NULL,
	`source` text NOT NULL,
	`state` text NOT NULL,
	`percent` integer,
	`problem` text DEFAULT '' NOT NULL,
	`at` integer NOT NULL,
	PRIMARY KEY(`host_id`, `source`),
	FOREIGN KEY (`host_id`) REFERENCES `hosts`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `host_keys` (
	`address` text PRIMARY KEY NOT NULL,
	`key` text NOT NULL,
	`pinned_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `hosts` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`backend` text NOT NULL,
	`address` text DEFAULT '' NOT NULL,
	`account` text DEFAULT '' NOT NULL,
	`storage` text DEFAULT '' NOT NULL,
	`tls` text,
	`starts_at_once` integer DEFAULT 4 NOT NULL,
	`gap_minutes` integer NOT NULL,
	`problem` text,
	`findings` text DEFAULT '' NOT NULL,
	`test_id` integer,
	`deleted_at` integer
);
--> statement-breakpoint
CREATE UNIQUE INDEX `hosts_name` ON `hosts` (`name`) WHERE deleted_at is null;--> statement-breakpoint
CREATE TABLE `image_revisions` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`image_id` integer NOT NULL,
	`number` integer NOT NULL,
	`production` integer DEFAULT false NOT NULL,
	`comment` text DEFAULT '' NOT NULL,
	`source` text DEFAULT '' NOT NULL,
	`origin_id` integer,
	`created_at` integer NOT NULL,
	FOREIGN KEY (`image_id`) REFERENCES `images`(`id`) ON UPDATE no action ON DELETE no action,
	FOREIGN KEY (`origin_id`) REFERENCES `hosts`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `image_revisions_number` ON `image_revisions` (`image_id`,`number`);--> statement-breakpoint
CREATE UNIQUE INDEX `image_revisions_production` ON `image_revisions` (`image_id`) WHERE production = 1;--> statement-breakpoint
CREATE TABLE `images` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`prettyname` text NOT NULL,
	`description` text DEFAULT '' NOT NULL,
	`usage_notes` text DEFAULT '' NOT NULL,
	`icon` text DEFAULT 'terminal' NOT NULL,
	`os` text DEFAULT 'Linux' NOT NULL,
	`os_name` text DEFAULT 'linux' NOT NULL,
	`os_type` text DEFAULT 'linux' NOT NULL,
	`kind` text NOT NULL,
	`platform` text DEFAULT 'any' NOT NULL,
	`min_cores` integer DEFAULT 0 NOT NULL,
	`min_memory_mb` integer DEFAULT 0 NOT NULL,
	`min_speed_mhz` integer DEFAULT 0 NOT NULL,
	`min_network_mbps` integer DEFAULT 0 NOT NULL,
	`connect_methods` text DEFAULT '["ssh","terminal"]' NOT NULL,
	`network` text DEFAULT 'none' NOT NULL,
	`home_mb` integer,
	`idle_minutes` integer,
	`warm_seats` integer DEFAULT 0 NOT NULL,
	`part_ids` text DEFAULT '[]' NOT NULL,
	`unattended` integer DEFAULT false NOT NULL,
	`max_concurrent` integer,
	`max_minutes` integer,
	`reservable` integer DEFAULT true NOT NULL,
	`owner_id` integer,
	`deleted_at` integer,
	FOREIGN KEY (`owner_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `images_name_unique` ON `images` (`name`);--> statement-breakpoint
CREATE TABLE `schedules` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`name` text NOT NULL,
	`time_zone` text NOT NULL,
	`ranges` text NOT NULL,
	`closed_dates` text DEFAULT '[]' NOT NULL,
	`owner_id` integer,
	FOREIGN KEY (`owner_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE set null
);
--> statement-breakpoint
CREATE UNIQUE INDEX `schedules_name_unique` ON `schedules` (`name`);--> statement-breakpoint
CREATE TABLE `audit` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`at` integer NOT NULL,
	`actor_id` integer,
	`actor` text NOT NULL,
	`action` text NOT NULL,
	`subject_type` text NOT NULL,
	`subject_id` integer NOT NULL,
	`subject` text NOT NULL,
	`before` text NOT NULL,
	`after` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `audit_time` ON `audit` (`at`);--> statement-breakpoint
CREATE INDEX `audit_actor` ON `audit` (`actor_id`,`at`);--> statement-breakpoint
CREATE INDEX `audit_type` ON `audit` (`subject_type`,`at`);--> statement-breakpoint
CREATE INDEX `audit_subject` ON `audit` (`subject_id`,`subject_type`,`at`);--> statement-breakpoint
CREATE TABLE `continuations` (
	`id` text PRIMARY KEY NOT NULL,
	`user_id` integer NOT NULL,
	`sequence_id` text NOT NULL,
	`mode` text NOT NULL,
	`data` text NOT NULL,
	`multicall` integer NOT NULL,
	`fingerprint` text NOT NULL,
	`keep_until` integer NOT NULL,
	`offered_at` integer NOT NULL,
	FOREIGN KEY (`user_id`) REFERENCES `users`(`id`) ON UPDATE no action ON DELETE cascade
);
--> statement-breakpoint
CREATE UNIQUE INDEX `continuations_fingerprint` ON `continuations` (`user_id`,`fingerprint`);--> statement-breakpoint
CREATE INDEX `continuations_sequence` ON `continuations` (`sequence_id`);--> statement-breakpoint
CREATE INDEX `continuations_expiry` ON `continuations` (`keep_until`);--> statement-breakpoint
CREATE TABLE `site` (
	`label` text PRIMARY KEY NOT NULL,
	`local_affiliation_id` integer NOT NULL,
	`rules_version` text DEFAULT '' NOT NULL,
	`holds_version` text DEFAULT '' NOT NULL,
	FOREIGN KEY (`local_affiliation_id`) REFERENCES `affiliations`(`id`) ON UPDATE no action ON DELETE no action
);
--> statement-breakpoint
CREATE TABLE `logos` (
	`id` text PRIMARY KEY NOT NULL,
	`format` text NOT NULL,
	`bytes` blob NOT NULL,
	`used_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `skins` (
	`id` text PRIMARY KEY NOT NULL,
	`display_name` text NOT NULL,
	`logo_id` text,
	`accent` text NOT NULL,
	`dark_accent` text NOT NULL,
	`masthead` text NOT NULL,
	`help_contact` text NOT NULL,
	`stylesheet` text NOT NULL,
	`used_at` integer NOT NULL,
	FOREIGN KEY (`logo_id`) REFERENCES `logos`(`id`) ON UPDATE no action ON DELETE no action
);
