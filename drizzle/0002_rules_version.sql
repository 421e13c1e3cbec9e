-- The lab keeps these tables in memory for as long as site.rules_version stays the same. The version is random,
-- not counted, so that one seen in a transaction that was rolled back never comes up again.
CREATE TRIGGER `nodes_insert_rules` AFTER INSERT ON nodes
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `nodes_update_rules` AFTER UPDATE ON nodes
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `nodes_delete_rules` AFTER DELETE ON nodes
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `grants_insert_rules` AFTER INSERT ON grants
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `grants_update_rules` AFTER UPDATE ON grants
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `grants_delete_rules` AFTER DELETE ON grants
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `attachments_insert_rules` AFTER INSERT ON attachments
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `attachments_update_rules` AFTER UPDATE ON attachments
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `attachments_delete_rules` AFTER DELETE ON attachments
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_groups_insert_rules` AFTER INSERT ON resource_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_groups_update_rules` AFTER UPDATE ON resource_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_groups_delete_rules` AFTER DELETE ON resource_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_group_members_insert_rules` AFTER INSERT ON resource_group_members
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_group_members_update_rules` AFTER UPDATE ON resource_group_members
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `resource_group_members_delete_rules` AFTER DELETE ON resource_group_members
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `mappings_insert_rules` AFTER INSERT ON mappings
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `mappings_update_rules` AFTER UPDATE ON mappings
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `mappings_delete_rules` AFTER DELETE ON mappings
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `images_insert_rules` AFTER INSERT ON images
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `images_update_rules` AFTER UPDATE ON images
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `images_delete_rules` AFTER DELETE ON images
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `schedules_insert_rules` AFTER INSERT ON schedules
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `schedules_update_rules` AFTER UPDATE ON schedules
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `schedules_delete_rules` AFTER DELETE ON schedules
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `hosts_insert_rules` AFTER INSERT ON hosts
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `hosts_update_rules` AFTER UPDATE ON hosts
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `hosts_delete_rules` AFTER DELETE ON hosts
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `computers_insert_rules` AFTER INSERT ON computers
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `computers_update_rules` AFTER UPDATE OF
	id, name, host_id, schedule_id, state, platform, cores, memory_mb, speed_mhz, network_mbps, connection_notes,
	owner_id, deleted_at, state_reason, address, problem
ON computers
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `computers_delete_rules` AFTER DELETE ON computers
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `user_groups_insert_rules` AFTER INSERT ON user_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `user_groups_update_rules` AFTER UPDATE ON user_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
--> statement-breakpoint
CREATE TRIGGER `user_groups_delete_rules` AFTER DELETE ON user_groups
BEGIN UPDATE site SET rules_version = hex(randomblob(8)); END;
