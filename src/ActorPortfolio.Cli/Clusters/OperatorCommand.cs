using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Reports;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>One command for operators, in the "palette command" shape, for any front end to serve.</summary>
/// <param name="Palette">Its first word.</param>
/// <param name="Name">Its second word.</param>
/// <param name="Argument">What it must be given, if anything.</param>
/// <param name="Help">One sentence.</param>
/// <param name="Run">Returns false for an outcome that is bad news, such as an experiment that was cancelled while watched.</param>
internal sealed record OperatorCommand(
    string Palette, string Name, OperatorArgument? Argument, string Help, Func<OperatorCall, Task<bool>> Run)
{
    /// <summary>How it sets an experiment going again. Without a cluster, the command line then runs it too.</summary>
    public Func<ExperimentClient, string, Task<ExperimentStatus>>? Restart { get; init; }

    /// <summary>Whether it tells how an experiment came out, so that failed runs can be made bad news.</summary>
    public bool CanBeStrict { get; init; }
}

internal sealed record OperatorArgument(string Name, string Help, string Example);

/// <summary>Where a front end shows what a command says.</summary>
internal interface IOperatorConsole
{
    /// <summary>Set when the operator stops watching.</summary>
    CancellationToken Cancellation { get; }

    /// <summary>Shows the result; called once.</summary>
    void Print(IResultView view);

    /// <summary>Shows an experiment in progress; called several times a second.</summary>
    void Show(ExperimentStatus status);
}

/// <summary>One use of a command.</summary>
internal sealed record OperatorCall(IEndpoint Endpoint, string Argument, IOperatorConsole Console)
{
    public string? ChosenId { get; init; }

    /// <summary>Whether results should come with their market data, for a report.</summary>
    public bool WantsData { get; init; }

    /// <summary>Whether results should list every run, in place of the cells' aggregates.</summary>
    public bool ListsRuns { get; init; }

    /// <summary>Whether a failed run is bad news.</summary>
    public bool IsStrict { get; init; }

    public ExperimentClient Experiments => new(Endpoint);
}
