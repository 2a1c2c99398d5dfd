-- The tables and columns that Quartz's JDBC job store expects. Holdfast uses only simple triggers,
-- but Quartz deletes from the tables of the other kinds too.

CREATE TABLE qrtz_locks (sched_name text, lock_name text, PRIMARY KEY (sched_name, lock_name));

CREATE TABLE qrtz_scheduler_state (
    sched_name text, instance_name text, last_checkin_time bigint, checkin_interval bigint,
    PRIMARY KEY (sched_name, instance_name)
);

CREATE TABLE qrtz_job_details (
    sched_name text, job_name text, job_group text, description text, job_class_name text,
    is_durable boolean, is_nonconcurrent boolean, is_update_data boolean,
    requests_recovery boolean, job_data bytea,
    PRIMARY KEY (sched_name, job_name, job_group)
);

CREATE TABLE qrtz_blob_triggers (
    sched_name text, trigger_name text, trigger_group text, blob_data bytea,
    PRIMARY KEY (sched_name, trigger_name, trigger_group)
);

CREATE TABLE qrtz_triggers (
    sched_name text, trigger_name text, trigger_group text, job_name text, job_group text,
    description text, next_fire_time bigint, prev_fire_time bigint, priority integer,
    trigger_state text, trigger_type text, start_time bigint, end_time bigint, calendar_name text,
    misfire_instr smallint, job_data bytea,
    PRIMARY KEY (sched_name, trigger_name, trigger_group)
);

CREATE TABLE qrtz_simple_triggers (
    sched_name text, trigger_name text, trigger_group text,
    repeat_count bigint, repeat_interval bigint, times_triggered bigint,
    PRIMARY KEY (sched_name, trigger_name, trigger_group)
);

CREATE TABLE qrtz_cron_triggers (
    sched_name text, trigger_name text, trigger_group text, cron_expression text, time_zone_id text,
    PRIMARY KEY (sched_name, trigger_name, trigger_group)
);

CREATE TABLE qrtz_simprop_triggers (
    sched_name text, trigger_name text, trigger_group text,
    str_prop_1 text, str_prop_2 text, str_prop_3 text, int_prop_1 integer, int_prop_2 integer,
    long_prop_1 bigint, long_prop_2 bigint, dec_prop_1 numeric, dec_prop_2 numeric,
    bool_prop_1 boolean, bool_prop_2 boolean,
    PRIMARY KEY (sched_name, trigger_name, trigger_group)
);

CREATE TABLE qrtz_fired_triggers (
    sched_name text, entry_id text, trigger_name text, trigger_group text, instance_name text,
    fired_time bigint, sched_time bigint, priority integer, state text, job_name text,
    job_group text, is_nonconcurrent boolean, requests_recovery boolean,
    PRIMARY KEY (sched_name, entry_id)
);

CREATE TABLE qrtz_paused_trigger_grps (
    sched_name text, trigger_group text, PRIMARY KEY (sched_name, trigger_group)
);

CREATE TABLE qrtz_calendars (
    sched_name text, calendar_name text, calendar bytea, PRIMARY KEY (sched_name, calendar_name)
);
