using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Validation;

namespace ActorPortfolio.Cli.Commands;

/// <summary>What <c>optimize</c> does about <c>--validate</c>.</summary>
internal sealed class ValidationStep(Invocation call, Settings settings, Folds folds)
{
    /// <summary>Null without the flag. It refuses what it can before any search has run.</summary>
    /// <exception cref="InputException">
    /// The options do not go together, or the data cannot be cut into folds.
    /// </exception>
    public static ValidationStep? Prepare(Invocation call, Settings settings, Market market)
    {
        CrossValidation.Check([settings]);
        return settings.Validate
            ? new ValidationStep(call, settings, CrossValidation.FoldsOf(call.ReadData(), settings, market))
            : null;
    }

    /// <summary>Null if it was interrupted before any fold had a portfolio.</summary>
    public ValidationResult? Run()
    {
        var data = call.ReadData();
        var plan = Plans.Create(call, ExperimentKind.Study, data, [new ExperimentCell([], folds.Count)]);
        var source = new RunSource(plan, data, call.Threads) { Folds = folds };
        var byFold = new RunOutcome?[folds.Count];
        foreach (var outcome in Plans.Run(call, plan, data, "folds", source))
        {
            byFold[outcome.Run] = outcome;
        }

        var result = new CrossValidation(folds, settings).Evaluate(byFold);
        if (result is null)
        {
            var error = byFold.FirstOrDefault(outcome => outcome is not null)?.Error ?? "It was interrupted.";
            Terminal.Warn($"No fold of --validate has a portfolio. {error}");
        }

        return result;
    }
}
