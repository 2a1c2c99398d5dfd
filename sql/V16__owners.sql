-- The views through which a package reads what another owns.

-- Quartz stores the name of each job's class.
UPDATE qrtz_job_details SET job_class_name = 'dev.holdfast.platform.schedule.Schedule$Turn';
