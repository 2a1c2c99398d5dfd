package dev.holdfast.platform.schedule;

import dev.holdfast.platform.db.Database;
import dev.holdfast.platform.runtime.Outage;
import dev.holdfast.platform.runtime.Service;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.quartz.DisallowConcurrentExecution;
import org.quartz.Job;
import org.quartz.JobBuilder;
import org.quartz.JobExecutionContext;
import org.quartz.Scheduler;
import org.quartz.SchedulerException;
import org.quartz.SimpleScheduleBuilder;
import org.quartz.SimpleTrigger;
import org.quartz.Trigger;
import org.quartz.TriggerBuilder;
import org.quartz.TriggerKey;
import org.quartz.impl.StdSchedulerFactory;
import org.quartz.utils.ConnectionProvider;
import org.quartz.utils.DBConnectionManager;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The daemon's periodic jobs. Add them all, then start. */
public final class Schedule implements Service {
  private static final Logger LOG = LoggerFactory.getLogger(Schedule.class);

  private record Entry(Duration interval, Runnable work) {}

  private final Database database;
  private final Map<String, Entry> jobs = new LinkedHashMap<>();
  private @Nullable Scheduler scheduler;

  public Schedule(Database database) {
    this.database = database;
  }

  /** Turns of one job never overlap. One that fails is logged, and the next comes as usual. */
  public void every(Duration interval, String name, Runnable work) {
    jobs.put(name, new Entry(interval, work));
  }

  @Override
  public void start() {
    try {
      DBConnectionManager.getInstance().addConnectionProvider("holdfast", new Pool(database));
      Scheduler quartz = new StdSchedulerFactory(properties()).getScheduler();
      scheduler = quartz;
      quartz.setJobFactory(
          (bundle, _) -> new Turn(jobs.get(bundle.getJobDetail().getKey().getName())));
      for (Map.Entry<String, Entry> job : jobs.entrySet()) {
        var rhythm =
            SimpleScheduleBuilder.simpleSchedule()
                .withIntervalInMilliseconds(job.getValue().interval().toMillis())
                .repeatForever()
                .withMisfireHandlingInstructionNowWithExistingCount();
        // A restart keeps the rhythm: some jobs read a whole table, and none may be put off for
        // good.
        if (!(quartz.getTrigger(TriggerKey.triggerKey(job.getKey())) instanceof SimpleTrigger kept)
            || kept.getRepeatInterval() != job.getValue().interval().toMillis()
            || quartz.getTriggerState(kept.getKey()) != Trigger.TriggerState.NORMAL) {
          quartz.scheduleJob(
              JobBuilder.newJob(Turn.class).withIdentity(job.getKey()).build(),
              Set.of(
                  TriggerBuilder.newTrigger()
                      .withIdentity(job.getKey())
                      .withSchedule(rhythm)
                      .build()),
              true);
        }
      }
      quartz.start();
    } catch (SchedulerException e) {
      throw new Outage("the scheduler could not start", e);
    }
  }

  private static Properties properties() {
    var properties = new Properties();
    Map.ofEntries(
            Map.entry("scheduler.instanceName", "holdfast"),
            Map.entry("scheduler.instanceId", UUID.randomUUID().toString()),
            Map.entry("scheduler.idleWaitTime", "5000"),
            Map.entry("scheduler.makeSchedulerThreadDaemon", "true"),
            Map.entry("threadPool.threadCount", "3"),
            Map.entry("threadPool.makeThreadsDaemons", "true"),
            Map.entry("jobStore.class", "org.quartz.impl.jdbcjobstore.JobStoreTX"),
            Map.entry(
                "jobStore.driverDelegateClass", "org.quartz.impl.jdbcjobstore.PostgreSQLDelegate"),
            Map.entry("jobStore.dataSource", "holdfast"),
            Map.entry("jobStore.useProperties", "true"),
            Map.entry("jobStore.isClustered", "true"),
            Map.entry("jobStore.clusterCheckinInterval", "3000"),
            Map.entry("jobStore.misfireThreshold", "5000"),
            Map.entry("jobStore.dbRetryInterval", "2000"),
            Map.entry("jobStore.makeThreadsDaemons", "true"))
        .forEach((key, value) -> properties.setProperty("org.quartz." + key, value));
    return properties;
  }

  @Override
  public void close() {
    try {
      if (scheduler != null) {
        scheduler.shutdown();
      }
    } catch (SchedulerException e) {
      LOG.warn("The scheduler did not stop cleanly", e);
    }
  }

  /** Quartz stores this class's name with each job, so it must keep it. */
  @DisallowConcurrentExecution
  public static final class Turn implements Job {
    /** Null for a job that only another version of the daemon has. */
    private final @Nullable Entry entry;

    private Turn(@Nullable Entry entry) {
      this.entry = entry;
    }

    @Override
    public void execute(JobExecutionContext context) {
      try {
        if (entry != null) {
          entry.work().run();
        }
      } catch (RuntimeException failure) {
        LOG.warn(
            "Job {} failed: {}",
            context.getJobDetail().getKey().getName(),
            Outage.describe(failure),
            failure instanceof Outage ? null : failure);
      }
    }
  }

  private record Pool(Database database) implements ConnectionProvider {
    @Override
    public Connection getConnection() throws SQLException {
      return database.pool().getConnection();
    }

    @Override
    public void initialize() {}

    @Override
    public void shutdown() {}
  }
}
