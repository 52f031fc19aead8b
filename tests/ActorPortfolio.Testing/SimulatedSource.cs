using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Modeling;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Search;

namespace ActorPortfolio.Testing;

/// <summary>
/// Runs that cost nothing, for testing and measuring what hosts them. A result depends on every epoch and migrant, so
/// any that is lost or repeated shows, and it has the size of a real one.
/// </summary>
internal sealed record SimulatedSource(ExperimentPlan Plan) : IRunSource
{
    private const int Held = 10;

    public static MarketData Data { get; } = SyntheticMarket.Prices(assets: Held, periods: 20);

    public MemberKind[] Members { get; init; } = [MemberKind.Chain];

    public int Epochs { get; init; } = 3;

    /// <summary>Gets the run, the member and the epoch that is about to be computed. It may block or throw.</summary>
    public Action<int, int, int> OnEpoch { get; init; } = (_, _, _) => { };

    public Action<int, RunControl> OnFinish { get; init; } = (_, _) => { };

    public static ExperimentPlan PlanOf(int repetitions, params ExperimentCell[] cells) =>
        new() { Name = "simulated", DataHash = Data.ComputeHash(), Repetitions = repetitions, Cells = cells is [] ? [new ExperimentCell([])] : cells };

    public void Validate()
    {
    }

    public IRun Open(int run, RunOutcome? previous) => new Run(this, run, previous?.Carried[0].Value ?? 0);

    public RunOutcome Succeeded(int run, RunOutcome? previous, OptimizeResult result) => new(run, result, null, [new("value", result.Value)]);

    public RunOutcome Failed(int run, RunOutcome? previous, string message) =>
        new(run, null, message, Plan.Cells[Plan.AddressOf(run).Cell].Linked ? [new("value", 0)] : []);

    private sealed class Run(SimulatedSource source, int run, double carried) : IRun
    {
        public TeamRules Team { get; } = new(source.Members, new Migration(Topology.Ring, 2, 1, Replacement.Always), null, null, null, source.Epochs);

        public MemberState Start(int member) => Next(Rng.For(run, member), 0, carried);

        public MemberState Advance(int member, MemberState state)
        {
            source.OnEpoch(run, member, state.Epoch + 1);
            return Next(state.Random, state.Epoch + 1, state.Population[0].Cost);
        }

        public double ValueOf(double cost) => -cost;

        public OptimizeResult Finish(TeamProgress progress, RunControl control)
        {
            source.OnFinish(run, control);
            var value = ValueOf(progress.Best?.Cost ?? -run);
            return new OptimizeResult
            {
                Algorithm = "simulated",
                Objective = "sharpe",
                Seed = source.Plan.SeedOf(source.Plan.AddressOf(run).Repetition),
                Value = value,
                Sharpe = value,
                Epochs = progress.Epoch,
                Evaluations = progress.Evaluations,
                StoppedBy = control.Cancellation.IsCancellationRequested ? StopReason.Interrupted : progress.StoppedBy ?? StopReason.Completed,
                Holdings = [.. Data.Assets.Select(asset => new Holding(asset, 1.0 / Held, 1.0 / Held))],
                Parameters = [.. Enumerable.Range(0, 8).Select(index => KeyValuePair.Create($"parameter-{index}", value))],
                Convergence = [.. Enumerable.Range(0, 24).Select(index => new ConvergencePoint(1000L * index, value))],
            };
        }

        private MemberState Next(Rng random, int epoch, double cost)
        {
            var current = new Portfolio([random.Next(Held)], [1], (0.9 * cost) - random.NextDouble());
            return new MemberState(random, epoch, epoch, 0, epoch >= source.Epochs, current, [current]);
        }
    }
}
