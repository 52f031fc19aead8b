using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Serve;

/// <summary>Every event that the server logs. None holds a header, a query or a body.</summary>
internal static partial class ServerLog
{
    [LoggerMessage(
        EventName = "server-listening", Level = LogLevel.Information, Message = "Serving {Url} with {Backend}")]
    public static partial void ServerListening(this ILogger log, string url, string backend);

    [LoggerMessage(EventName = "request", Message = "{Method} {Path} from {Client}: {Status} in {Milliseconds} ms")]
    public static partial void Request(
        this ILogger log, LogLevel level, string method, string path, string client, int status, int milliseconds);

    [LoggerMessage(EventName = "request-failed", Level = LogLevel.Error, Message = "{Route} has failed: {Reason}")]
    public static partial void RequestFailed(this ILogger log, string route, string reason);

    [LoggerMessage(EventName = "cluster-away", Level = LogLevel.Warning, Message = "Serving without nodes: {Reason}")]
    public static partial void ClusterAway(this ILogger log, string reason);

    [LoggerMessage(
        EventName = "experiment-left",
        Level = LogLevel.Warning,
        Message = "Experiment {Experiment} is paused after {RunsDone} of {RunsTotal} runs, and can be resumed")]
    public static partial void ExperimentLeft(this ILogger log, string experiment, int runsDone, int runsTotal);
}
