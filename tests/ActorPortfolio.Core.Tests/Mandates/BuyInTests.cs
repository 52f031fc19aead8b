using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;

namespace ActorPortfolio.Core.Tests.Mandates;

public class BuyInTests
{
    // Two published values are below the optimum. They are met only if the return may fall short, by under 1e-6.
    private static readonly string[] OutOfReach = ["pard200_c", "pard400_f"];

    // The benchmark buy-in runs all 30.
    [SharedFact]
    public void The_published_best_is_reached_at_each_size() =>
        Assert.All(Instances("pard200_b", "pard300_g", "pard400_c"), instance =>
        {
            var (market, options) = instance.Read();
            var result = Optimizer.Optimize(market, options);
            Assert.InRange(result.Value, instance.BestBound, instance.BestValue * (1 + 1e-5));
        });

    [SharedFact]
    public void Where_the_published_best_is_missed_no_set_of_assets_is_better() =>
        Assert.All(Instances(OutOfReach), instance =>
        {
            var (market, options) = instance.Read();
            var found = Optimizer.Optimize(market, options).Value;
            var model = ModelBuilder.Build(market, options);
            var solver = Relaxations.For(model);
            var rivals = new SeparableEnumeration(model, instance.MinReturn, toBeat: found * (1 + 1e-9)).Sets();
            var lowest = rivals.Min(set => solver.SolveSet(set, null).Portfolio?.Cost);
            Assert.Equal(1, lowest!.Value / found, 1e-9);

            var loosened = Optimizer.Optimize(market, options with { MinReturn = instance.MinReturn - 1e-6 });
            Assert.True(loosened.Value < instance.BestValue);
        });

    private static IEnumerable<BuyInInstance> Instances(params string[] names) =>
        BuyInInstance.All().Where(instance => names.Contains(instance.Name));
}
