using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>Every event that a node logs. Operators filter on the names and fields, so these stay.</summary>
internal static partial class Log
{
    [LoggerMessage(EventName = "node-listening", Level = LogLevel.Information, Message = "Listening on {Address} as {Roles}, with {Threads} threads and {Security}")]
    public static partial void NodeListening(
        this ILogger log, string address, string roles, int threads, string security);

    [LoggerMessage(EventName = "node-waiting", Level = LogLevel.Warning, Message = "Waiting to join a cluster: {Reason}")]
    public static partial void NodeWaiting(this ILogger log, string reason);

    [LoggerMessage(EventName = "node-up", Level = LogLevel.Information, Message = "{Address} is up")]
    public static partial void NodeUp(this ILogger log, string address);

    [LoggerMessage(EventName = "node-rejoining", Level = LogLevel.Warning, Message = "Starting afresh to rejoin: {Reason}")]
    public static partial void NodeRejoining(this ILogger log, string reason);

    [LoggerMessage(EventName = "node-draining", Level = LogLevel.Information, Message = "Handing over this node's work")]
    public static partial void NodeDraining(this ILogger log);

    [LoggerMessage(EventName = "node-stopped", Level = LogLevel.Information, Message = "Stopped")]
    public static partial void NodeStopped(this ILogger log);

    [LoggerMessage(EventName = "member-up", Level = LogLevel.Information, Message = "{Address} has joined")]
    public static partial void MemberUp(this ILogger log, string address);

    [LoggerMessage(EventName = "member-unreachable", Level = LogLevel.Warning, Message = "{Address} is unreachable")]
    public static partial void MemberUnreachable(this ILogger log, string address);

    [LoggerMessage(EventName = "member-reachable", Level = LogLevel.Information, Message = "{Address} is reachable again")]
    public static partial void MemberReachable(this ILogger log, string address);

    [LoggerMessage(EventName = "member-removed", Level = LogLevel.Information, Message = "{Address} is no longer a member")]
    public static partial void MemberRemoved(this ILogger log, string address);

    [LoggerMessage(EventName = "certificate-refused", Level = LogLevel.Warning, Message = "Refused a peer without a certificate from this cluster's authority")]
    public static partial void CertificateRefused(this ILogger log);

    [LoggerMessage(EventName = "coordinator-active", Level = LogLevel.Information, Message = "Coordinating, with the store {Store}")]
    public static partial void CoordinatorActive(this ILogger log, string store);

    [LoggerMessage(EventName = "store-unavailable", Level = LogLevel.Warning, Message = "Waiting for the store: {Reason}")]
    public static partial void StoreUnavailable(this ILogger log, string reason);

    [LoggerMessage(EventName = "store-available", Level = LogLevel.Information, Message = "The store answers again")]
    public static partial void StoreAvailable(this ILogger log);

    [LoggerMessage(EventName = "experiment-started", Level = LogLevel.Information, Message = "Experiment {Experiment} goes on from {RunsDone} of {RunsTotal} runs")]
    public static partial void ExperimentStarted(this ILogger log, string experiment, int runsDone, int runsTotal);

    [LoggerMessage(
        EventName = "experiment-taken-over",
        Level = LogLevel.Information,
        Message = "Took over experiment {Experiment} from release {Release}, with its runs but not its checkpoints")]
    public static partial void ExperimentTakenOver(this ILogger log, string experiment, string release);

    [LoggerMessage(EventName = "experiment-ended", Level = LogLevel.Information, Message = "Experiment {Experiment} has {Status}, with {RunsFailed} failed runs")]
    public static partial void ExperimentEnded(this ILogger log, string experiment, string status, int runsFailed);

    [LoggerMessage(EventName = "runs-reassigned", Level = LogLevel.Information, Message = "Handing out {Runs} runs again that {Address} held")]
    public static partial void RunsReassigned(this ILogger log, int runs, string address);

    [LoggerMessage(EventName = "checkpoint-stored", Level = LogLevel.Debug, Message = "Stored run {Run} of {Experiment} at epoch {Epoch}")]
    public static partial void CheckpointStored(this ILogger log, string experiment, int run, int epoch);

    [LoggerMessage(EventName = "market-fetching", Level = LogLevel.Debug, Message = "Fetching the data of {Experiment}")]
    public static partial void MarketFetching(this ILogger log, string experiment);

    [LoggerMessage(EventName = "market-fetched", Level = LogLevel.Debug, Message = "Fetched {Bytes} bytes of data for {Experiment}")]
    public static partial void MarketFetched(this ILogger log, string experiment, int bytes);

    [LoggerMessage(EventName = "run-resumed", Level = LogLevel.Information, Message = "Run {Run} of {Experiment} goes on from its checkpoint at epoch {Epoch}")]
    public static partial void RunResumed(this ILogger log, string experiment, int run, int epoch);

    [LoggerMessage(EventName = "run-returned", Level = LogLevel.Warning, Message = "Run {Run} of {Experiment} goes back to the coordinator: {Reason}")]
    public static partial void RunReturned(this ILogger log, string experiment, int run, string reason);

    [LoggerMessage(
        EventName = "run-setback",
        Level = LogLevel.Information,
        Message = "Run {Run} of {Experiment} failed on {Address}: {Reason}")]
    public static partial void RunSetback(this ILogger log, string experiment, int run, string address, string reason);

    [LoggerMessage(
        EventName = "node-resting",
        Level = LogLevel.Warning,
        Message = "{Address} keeps failing runs of {Experiment}, and gets none for {Seconds} s: {Reason}")]
    public static partial void NodeResting(
        this ILogger log, string address, string experiment, int seconds, string reason);

    [LoggerMessage(
        EventName = "run-isolated",
        Level = LogLevel.Warning,
        Message = "Run {Run} of {Experiment} may be what makes workers fail, so it gets {Address} to itself")]
    public static partial void RunIsolated(this ILogger log, string experiment, int run, string address);

    [LoggerMessage(
        EventName = "run-set-aside",
        Level = LogLevel.Warning,
        Message = "Run {Run} of {Experiment} is recorded as failed: {Reason}")]
    public static partial void RunSetAside(this ILogger log, string experiment, int run, string reason);

    [LoggerMessage(
        EventName = "experiment-halted",
        Level = LogLevel.Warning,
        Message = "Paused experiment {Experiment}: {Reason}")]
    public static partial void ExperimentHalted(this ILogger log, string experiment, string reason);

    [LoggerMessage(EventName = "member-hosted", Level = LogLevel.Debug, Message = "Hosting {Kind} {Member} of run {Run} of {Experiment} from epoch {Epoch}")]
    public static partial void MemberHosted(
        this ILogger log, string experiment, int run, string kind, int member, int epoch);

    [LoggerMessage(
        EventName = "subtrees-hosted",
        Level = LogLevel.Debug,
        Message = "Hosting subtrees of run {Run} of {Experiment}")]
    public static partial void SubtreesHosted(this ILogger log, string experiment, int run);

    [LoggerMessage(
        EventName = "subtrees-moved",
        Level = LogLevel.Debug,
        Message = "Subtrees of run {Run} of {Experiment} come back from {Address}: {Reason}")]
    public static partial void SubtreesMoved(
        this ILogger log, string experiment, int run, string address, string reason);

    [LoggerMessage(EventName = "member-moved", Level = LogLevel.Debug, Message = "Member {Member} of run {Run} of {Experiment} comes back from {Address}: {Reason}")]
    public static partial void MemberMoved(
        this ILogger log, string experiment, int run, int member, string address, string reason);
}
