namespace ActorPortfolio.Runs.Results;

/// <summary>What is recorded of a run: its result, or why it has none.</summary>
/// <param name="Run">Its number in the plan.</param>
/// <param name="Result">Null for a failed run.</param>
/// <param name="Error">Why it failed.</param>
/// <param name="Carried">The weights that a linked backtest window hands to the next one; else empty.</param>
internal sealed record RunOutcome(
    int Run, OptimizeResult? Result, string? Error, IReadOnlyList<KeyValuePair<string, double>> Carried)
{
    /// <summary>The version of the product that computed it.</summary>
    public string Release { get; init; } = ProductVersion.Text;

    /// <summary>Whether it failed for want of a node that could compute it, and not because of its input.</summary>
    public bool IsSetAside { get; init; }
}
