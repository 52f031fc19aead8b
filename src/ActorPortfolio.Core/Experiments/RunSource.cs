using System.Collections.Concurrent;
using ActorPortfolio.Markets;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Experiments;

/// <summary>Turns an experiment's run numbers into runs, sharing markets and tuning between them. Thread-safe.</summary>
internal interface IRunSource
{
    /// <summary>Refuses an impossible cell before any work starts.</summary>
    /// <exception cref="InputException">The message names the cell.</exception>
    void Validate();

    /// <param name="run">The run's number.</param>
    /// <param name="previous">The outcome of run − 1 where <see cref="ExperimentPlan.NeedsPrevious"/>, else null.</param>
    IRun Open(int run, RunOutcome? previous);

    RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result);

    /// <summary>The record of a run that threw while it was opened, advanced or finished.</summary>
    RunOutcome Failed(int run, RunOutcome? previous, string message);
}

internal sealed class RunSource(ExperimentPlan plan, MarketData data, int threads) : IRunSource
{
    private readonly ConcurrentDictionary<int, Lazy<SearchPlan>> searches = new();

    public void Validate()
    {
        for (var cell = 0; cell < plan.Cells.Count; cell++)
        {
            SearchOf(cell);
        }
    }

    public IRun Open(int run, RunOutcome? previous)
    {
        var address = plan.AddressOf(run);
        return SearchOf(address.Cell).Open(plan.SeedOf(address.Repetition));
    }

    public RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result) => new(run, result, null, []);

    public RunOutcome Failed(int run, RunOutcome? previous, string message) => new(run, null, message, []);

    private SearchPlan SearchOf(int cell) => searches.GetOrAdd(cell, _ => new Lazy<SearchPlan>(() =>
    {
        var settings = plan.SettingsOf(cell);
        return SearchPlan.Create(MarketEstimator.Estimate(data, settings.Market, threads), settings.Optimize);
    })).Value;
}
