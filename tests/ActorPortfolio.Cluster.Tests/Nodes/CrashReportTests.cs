using ActorPortfolio.Cluster.Nodes;
using Akka.Actor;
using Akka.Event;
using LogLevel = Microsoft.Extensions.Logging.LogLevel;

namespace ActorPortfolio.Cluster.Tests;

public sealed class CrashReportTests
{
    [Theory]
    [InlineData("starting")]
    [InlineData("receiving")]
    [InlineData("awaiting")]
    public async Task A_crash_is_logged_and_other_errors_of_Akka_are_not(string moment)
    {
        var log = new LogLines(LogLevel.Information);
        using var parts = new NodeParts(new NodeSettings { IsWorker = false }, null, log.Logger);
        await using var host = await ActorHost.StartAsync(parts, _ => { });

        host.System.Log.Error(new IOException("hung up"), "A client has gone");
        host.System.ActorOf(Props.Create(() => new Crasher(moment)), "crasher").Tell(moment);
        await log.WaitFor("akka");

        var message = Assert.Single(log.Events("akka")).GetProperty("message").GetString();
        Assert.Contains("/user/crasher", message, StringComparison.Ordinal);
        Assert.Contains($"broke while {moment}", message, StringComparison.Ordinal);
    }

    private sealed class Crasher : ReceiveActor
    {
        public Crasher(string moment)
        {
            var error = new InvalidOperationException($"broke while {moment}");
            if (moment == "starting")
            {
                throw error;
            }

            Receive<string>(text => text == "receiving", _ => throw error);
            ReceiveAsync<string>(async _ =>
            {
                await Task.Yield();
                throw error;
            });
        }
    }
}
