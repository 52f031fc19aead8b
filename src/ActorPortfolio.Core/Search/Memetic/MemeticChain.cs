using ActorPortfolio.Numerics;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Solvers;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Annealing over local optima: kick, descend, and accept by the Metropolis rule. The temperature rises with each
/// descent that gains nothing, so it finds the problem's own scale and needs no tuning.
/// </summary>
internal sealed class MemeticChain(Problem problem, Once<Relaxed?> relaxation) : MemeticSearch(problem, relaxation)
{
    // The temperature, relative to the cost, doubles every few fruitless descents until the chain restarts.
    private const double Coldest = 1e-5;
    private const int DescentsPerDoubling = 4;
    private const int RestartAfter = 48;

    public override IReadOnlyList<KeyValuePair<string, double>> Parameters => [];

    protected override MemberState Search(MemberState state, ISetDescent descent)
    {
        var random = state.Random;
        var stall = state.Stall;
        var best = state.Best;
        var present = state.Population[0];
        var temperature = 0.0;
        var accepted = 0;
        for (var step = 0; step < DescentsPerEpoch; step++)
        {
            stall++;
            var restarts = stall > RestartAfter;
            var found = restarts ? Fresh(descent, best, ref random) : Kicked(descent, present, ref random);
            temperature = Math.ScaleB(Coldest * Math.Abs(present.Cost), stall / DescentsPerDoubling);
            if (restarts)
            {
                present = found ?? present;
                accepted += found is null ? 0 : 1;
                stall = 0;
            }
            else if (found is not null)
            {
                var isAccepted = default(MetropolisRule).Accepts(found.Cost - present.Cost, temperature, ref random);
                present = isAccepted ? found : present;
                accepted += isAccepted ? 1 : 0;
            }

            if (found is not null && found.Beats(best))
            {
                best = found;
                stall = 0;
            }
        }

        return state with
        {
            Random = random,
            Stall = stall,
            Best = best,
            Population = [present],
            Annealing = new Annealing(temperature, (double)accepted / DescentsPerEpoch),
        };
    }
}
