using Akka.Actor;
using Microsoft.Extensions.Logging;
using AkkaError = Akka.Event.Error;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>
/// An actor of ours that throws is a fault in the program, so it is logged even when Akka's own log is not. Its
/// supervisor says which actor it was, and ours are those under /user.
/// </summary>
internal sealed class CrashReporter : ReceiveActor
{
    public CrashReporter(ILogger log) => Receive<AkkaError>(error =>
    {
        if (IsCrashOfOurs(error))
        {
            var message = $"The actor {error.LogSource} has crashed";
            log.Log(LogLevel.Error, default, message, error.Cause, (text, _) => text);
        }
    });

    private static bool IsCrashOfOurs(AkkaError error) =>
        typeof(SupervisorStrategy).IsAssignableFrom(error.LogClass)
        && ActorPath.TryParse(error.LogSource, out var actor)
        && actor.Elements is ["user", ..];
}
