using ActorPortfolio.Exact;
using ActorPortfolio.Search.Chains;
using ActorPortfolio.Search.Teams;

namespace ActorPortfolio.Search.Memetic;

/// <summary>
/// Annealing over local optima: kick, descend, and accept by the Metropolis rule. The temperature rises with each
/// descent that gains nothing, so it finds the problem's own scale and needs no tuning.
/// </summary>
internal sealed class MemeticChain(Problem problem, Lazy<Relaxed?> relaxation) : MemeticSearch(problem, relaxation)
{
    // The temperature, relative to the cost, doubles every few fruitless descents from the coldest until the chain restarts.
    private const double Coldest = 1e-5;
    private const int DescentsPerDoubling = 4;
    private const int RestartAfter = 48;

    public override IReadOnlyList<KeyValuePair<string, double>> Parameters => [];

    protected override MemberState Search(MemberState state, ISetDescent descent)
    {
        var (random, stall, best, present) = (state.Random, state.Stall, state.Best, state.Population[0]);
        for (var step = 0; step < DescentsPerEpoch; step++)
        {
            var restarts = ++stall > RestartAfter;
            var found = restarts ? Fresh(descent, best, ref random) : Kicked(descent, present, ref random);
            var temperature = Math.ScaleB(Coldest * Math.Abs(present.Cost), stall / DescentsPerDoubling);
            if (found is not null && (restarts || default(MetropolisRule).Accepts(found.Cost - present.Cost, temperature, ref random)))
            {
                present = found;
            }

            stall = restarts || !ReferenceEquals(Better(best, found), best) ? 0 : stall;
            best = Better(best, found);
        }

        return state with { Random = random, Stall = stall, Best = best, Population = [present] };
    }
}
