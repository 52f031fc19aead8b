using ActorPortfolio.Markets;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio;

/// <summary>Finds portfolios on this machine's threads.</summary>
public static class Optimizer
{
    /// <summary>Finds the best portfolio of a market. Cancelling returns the best one so far.</summary>
    /// <param name="market">The assets and their moments.</param>
    /// <param name="options">The objective, limits and search.</param>
    /// <param name="threads">The compute threads, by default one per core. They never change the result.</param>
    /// <param name="cancellation">Ends the search after the current epoch.</param>
    /// <exception cref="InputException">The options are invalid, or no portfolio meets the limits.</exception>
    public static OptimizeResult Optimize(
        Market market,
        OptimizeOptions options,
        int? threads = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(market);
        ArgumentNullException.ThrowIfNull(options);
        return Optimize(market, options, new RunControl(threads ?? Environment.ProcessorCount, null, cancellation));
    }

    internal static OptimizeResult Optimize(Market market, OptimizeOptions options, RunControl control) =>
        TeamRunner.Run(SearchPlan.Create(market, options, control.Threads).Open(options.Seed), control);
}
