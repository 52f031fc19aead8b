using ActorPortfolio.Modeling;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Teams;

/// <summary>
/// Extends a run's trace at each barrier. It only reads the members' states, and what it keeps depends on epochs
/// alone, so the trace changes no result and is the same wherever the run is hosted.
/// </summary>
internal static class Tracer
{
    private const int MostEpochsOfMember = 128;
    private const int MostEpochsOfTeam = 4096;
    private const int MostMigrations = 1024;
    private const int LongestRoute = 16;

    // At least two exchanges fit into a trace, so thinning them always makes room.
    private const int MostMigrationsOfExchange = MostMigrations / 2;

    /// <param name="run">The run.</param>
    /// <param name="earlier">Its progress at the barrier of the epoch before.</param>
    /// <param name="members">The members' states before migrants arrived.</param>
    /// <param name="barrier">The run after they did.</param>
    public static SearchTrace Extend(IRun run, TeamProgress earlier, MemberState[] members, TeamSnapshot barrier)
    {
        var trace = earlier.Trace ?? Begin(run.Team);
        var mostEpochs = Math.Min(MostEpochsOfMember, MostEpochsOfTeam / members.Length);
        MemberTrace[] traced = [.. trace.Members];
        for (var member = 0; member < members.Length; member++)
        {
            traced[member] = WithEpoch(traced[member], run, member, members[member], mostEpochs);
        }

        trace = trace with { Members = traced };
        if (barrier.Progress.Best is { } best && (earlier.Best is null || best.Beats(earlier.Best)))
        {
            var finder = Array.FindIndex(members, member => member.Best.Cost == best.Cost);
            var winner = new TraceWinner(finder, members[finder].Epoch, run.ValueOf(best.Cost), traced[finder].Route);
            trace = trace with { Winner = winner };
        }

        if (barrier.Transfers is [])
        {
            return trace;
        }

        var migrations = Array.ConvertAll(barrier.Transfers, transfer => transfer.Traced(run));
        trace = trace with { Members = WithArrivals(traced, migrations, members, barrier.Members) };
        return WithExchange(trace, migrations, run.Team.Migration.Every);
    }

    /// <summary>The mean turnover from the first portfolio, which is the best, to the others.</summary>
    public static double DiversityOf(Portfolio[] population)
    {
        var distances = 0.0;
        for (var other = 1; other < population.Length; other++)
        {
            distances += Distance(population[0], population[other]);
        }

        return population.Length > 1 ? distances / 2 / (population.Length - 1) : 0;
    }

    private static SearchTrace Begin(TeamRules team) => new(new TraceWinner(0, 0, double.NaN, []))
    {
        Members = [.. team.Members.Zip(team.Algorithms, NewMember)],
    };

    private static MemberTrace NewMember(MemberKind kind, string algorithm) =>
        new() { Kind = kind.Name(), Algorithm = algorithm };

    private static MemberTrace WithEpoch(MemberTrace trace, IRun run, int member, MemberState state, int mostEpochs)
    {
        var hasFinishedEarlier = trace.Epochs is [.., var last] && last.Epoch == state.Epoch;
        if (hasFinishedEarlier)
        {
            return trace;
        }

        var step = 1;
        while (state.Epoch / step >= mostEpochs)
        {
            step *= 2;
        }

        var kept = new List<TracedEpoch>(trace.Epochs.Count + 1);
        for (var i = 0; i < trace.Epochs.Count; i++)
        {
            if (trace.Epochs[i].Epoch % step == 0)
            {
                kept.Add(trace.Epochs[i]);
            }
        }

        kept.Add(Measure(run, run.Team.Members[member], state));
        return trace with { Epochs = kept };
    }

    private static TracedEpoch Measure(IRun run, MemberKind kind, MemberState state)
    {
        var sum = 0.0;
        foreach (var portfolio in state.Population)
        {
            sum += run.ValueOf(portfolio.Cost);
        }

        return new TracedEpoch(
            state.Epoch,
            state.Evaluations,
            run.ValueOf(state.Best.Cost),
            sum / state.Population.Length,
            kind == MemberKind.Island ? DiversityOf(state.Population) : null,
            state.Annealing?.Temperature,
            state.Annealing?.Acceptance);
    }

    private static MemberTrace[] WithArrivals(
        MemberTrace[] traces, TracedMigration[] migrations, MemberState[] before, MemberState[] after)
    {
        MemberTrace[] updated = [.. traces];
        foreach (var arrivals in migrations.GroupBy(migration => migration.To))
        {
            var member = arrivals.Key;
            var best = arrivals.First();
            var isNewBest = after[member].Best.Beats(before[member].Best);
            var sendersRoute = traces[best.From].Route.TakeLast(LongestRoute - 1);
            updated[member] = traces[member] with
            {
                Received = traces[member].Received + arrivals.Count(),
                Accepted = traces[member].Accepted + arrivals.Count(migration => migration.Accepted),
                Route = isNewBest ? [.. sendersRoute, best] : traces[member].Route,
            };
        }

        return updated;
    }

    /// <summary>Whole exchanges are kept or dropped, so that those that stay still show the topology.</summary>
    private static SearchTrace WithExchange(SearchTrace trace, TracedMigration[] exchange, int every)
    {
        var step = trace.ExchangeStep;
        if (!IsKept(exchange[0]))
        {
            return trace;
        }

        List<TracedMigration> migrations = [.. trace.Migrations, .. exchange.Take(MostMigrationsOfExchange)];
        while (migrations.Count > MostMigrations)
        {
            step *= 2;
            migrations = migrations.FindAll(IsKept);
        }

        return trace with { Migrations = migrations, ExchangeStep = step };

        bool IsKept(TracedMigration migration) => migration.Epoch / every % step == 0;
    }

    /// <summary>The sum of the differences in weight. Both portfolios list their assets in ascending order.</summary>
    private static double Distance(Portfolio one, Portfolio other)
    {
        var (assets, weights, _) = other;
        var sum = 0.0;
        var next = 0;
        for (var i = 0; i < one.Assets.Length; i++)
        {
            while (next < assets.Length && assets[next] < one.Assets[i])
            {
                sum += Math.Abs(weights[next++]);
            }

            var isShared = next < assets.Length && assets[next] == one.Assets[i];
            sum += Math.Abs(one.Weights[i] - (isShared ? weights[next++] : 0));
        }

        while (next < assets.Length)
        {
            sum += Math.Abs(weights[next++]);
        }

        return sum;
    }
}
