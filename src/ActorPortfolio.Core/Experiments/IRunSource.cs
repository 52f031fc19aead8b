using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Experiments;

/// <summary>Turns an experiment's run numbers into runs, which share markets and tuning. Thread-safe.</summary>
internal interface IRunSource
{
    /// <summary>Refuses an impossible cell before any work starts.</summary>
    /// <exception cref="InputException">The message names the cell.</exception>
    void Validate();

    /// <param name="run">The run's number.</param>
    /// <param name="previous">The outcome of run − 1, where <see cref="ExperimentPlan.NeedsPrevious"/>.</param>
    IRun Open(int run, RunOutcome? previous);

    /// <summary>Gets a run's code compiled before its time is taken, where the times of runs are compared.</summary>
    void Warm(int run, IRun opened)
    {
    }

    RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result);

    /// <summary>The record of a run that threw while it was opened, advanced or finished.</summary>
    RunOutcome Failed(int run, RunOutcome? previous, string message);
}
