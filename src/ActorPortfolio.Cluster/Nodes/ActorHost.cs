using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Work;
using Akka.Actor;
using Akka.Hosting;
using Akka.Persistence.Sql.Config;
using Akka.Persistence.Sql.Hosting;
using LinqToDB;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.DataProvider.SQLite;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>One actor system under Akka.Hosting, with what embedded nodes and cluster nodes share.</summary>
internal sealed class ActorHost : IAsyncDisposable
{
    // Nothing of Akka's may reach standard output or end the process, and the journal must retry soon after an outage.
    private const string Hocon = """
        akka {
          stdout-loglevel = off
          scheduler.tick-duration = 25ms
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown {
            run-by-clr-shutdown-hook = off
            run-by-actor-system-terminate = off
            exit-clr = off
          }
          persistence {
            snapshot-store.plugin = "akka.persistence.no-snapshot-store"
            journal.sql {
              parallelism = 1
              replay-batch-size = 16
              circuit-breaker { call-timeout = 20s, reset-timeout = 500ms }
            }
          }
        }
        """;

    private readonly IHost host;

    private ActorHost(IHost host) => (this.host, System) = (host, host.Services.GetRequiredService<ActorSystem>());

    public ActorSystem System { get; }

    public static async Task<ActorHost> StartAsync(NodeParts parts, Action<AkkaConfigurationBuilder> configure)
    {
        // SQLite blocks the threads that call it, and on a small machine the pool grows too slowly to spare heartbeats.
        ThreadPool.GetMinThreads(out var workers, out var ports);
        ThreadPool.SetMinThreads(Math.Max(workers, 8), ports);

        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Logging.SetMinimumLevel(LogLevel.Warning).AddProvider(new AkkaLog(parts.Log));
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder.Services.AddAkka(parts.Settings.Version.SystemName, akka =>
        {
            akka.ConfigureLoggers(loggers =>
            {
                loggers.LogLevel = Akka.Event.LogLevel.WarningLevel;
                loggers.ClearLoggers().AddLoggerFactory();
            });
            if (parts.Store is { } store)
            {
                WithJournal(akka, store.Database.Location);
            }

            akka.WithActors((system, _) => ReportCrashes(system, parts.Log));
            configure(akka);
            akka.AddHocon(Hocon, HoconAddMode.Prepend).AddHocon(SerializerLockdown.Hocon, HoconAddMode.Prepend);
        });
        var host = builder.Build();
        try
        {
            await host.StartAsync();
            return new ActorHost(host);
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }

    public static AkkaConfigurationBuilder WithWorker(AkkaConfigurationBuilder akka, NodeParts parts, LocalActors local, Func<ActorSystem, IPeers> peers) =>
        !parts.Settings.IsWorker ? akka : akka.WithActors((system, _) =>
            local.Worker = system.ActorOf(Producer.Of(() => new WorkerActor(parts.WorkerSetupFor(peers(system)))), WorkerActor.Name));

    /// <summary>Leaves the cluster in good order, which hands over the singleton.</summary>
    public Task LeaveAsync() => host.StopAsync();

    public async ValueTask DisposeAsync()
    {
        await System.Terminate().WaitAsync(TimeSpan.FromSeconds(15)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        host.Dispose();
    }

    private static void ReportCrashes(ActorSystem system, ILogger log)
    {
        // At the debug level all of Akka's log is written, with the crashes in it.
        if (!log.IsEnabled(LogLevel.Debug))
        {
            var reporter = system.ActorOf(Producer.Of(() => new CrashReporter(log)), "crashes");
            system.EventStream.Subscribe(reporter, typeof(Akka.Event.Error));
        }
    }

    // The journal shares the store's connections, so that it follows the same rules of TLS and the same server.
    private static void WithJournal(AkkaConfigurationBuilder akka, StoreLocation store)
    {
        var provider = store.File is null
            ? PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v15)
            : SQLiteTools.GetDataProvider(SQLiteProvider.Microsoft);
        var journal = new SqlJournalOptions(isDefaultPlugin: true)
        {
            DataOptions = new DataOptions()
                .UseConnectionFactory(provider, _ => store.CreateConnection())
                .UseProvider(provider.Name),
            AutoInitialize = false,
            TagStorageMode = TagMode.Csv,
        };
        akka.WithSqlPersistence(journal, null);
    }

    /// <summary>Signals are the program's business.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }

    /// <summary>Akka warns of every client that hangs up. What matters of that is logged as the node's own events.</summary>
    private sealed class AkkaLog(ILogger log) : ILoggerProvider, ILogger
    {
        public ILogger CreateLogger(string categoryName) => this;

        public IDisposable? BeginScope<TState>(TState state)
            where TState : notnull => null;

        public bool IsEnabled(LogLevel logLevel) => log.IsEnabled(LogLevel.Debug);

        public void Log<TState>(LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
        {
            if (IsEnabled(logLevel))
            {
                log.Log(logLevel, default, state, exception, formatter);
            }
        }

        public void Dispose()
        {
        }
    }
}
