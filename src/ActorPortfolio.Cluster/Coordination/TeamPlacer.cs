namespace ActorPortfolio.Cluster.Coordination;

/// <summary>When the members of one run are dealt over several threads and nodes. It never changes a result.</summary>
internal enum SpreadPolicy
{
    /// <summary>When threads would otherwise idle, and the team's epochs are long enough to pay for the messages.</summary>
    Auto,

    Always,
    Never,
}

/// <summary>A team that could use more than the one thread that it has on its home node.</summary>
internal readonly record struct TeamWish(string Home, string Experiment, int Run, int Threads);

internal static class TeamPlacer
{
    /// <summary>Deals idle threads to the teams in turn: first those of a team's own node, where messages cost least.</summary>
    /// <returns>For each team the node of each of its threads, starting with its home.</returns>
    public static Dictionary<TeamWish, List<string>> Place(
        IReadOnlyList<TeamWish> teams,
        IReadOnlyDictionary<string, int> idleThreads,
        Func<TeamWish, string, bool> mayHost)
    {
        var idle = new SortedDictionary<string, int>(idleThreads.Where(node => node.Value > 0).ToDictionary(), StringComparer.Ordinal);
        var hosts = teams.Distinct().ToDictionary(team => team, team => new List<string> { team.Home });
        for (var dealt = true; dealt;)
        {
            dealt = false;
            foreach (var team in teams.Where(team => idle.Count > 0 && hosts[team].Count < team.Threads))
            {
                var choices = idle.ContainsKey(team.Home) ? idle.Keys.Prepend(team.Home) : idle.Keys;
                if (choices.FirstOrDefault(choice => mayHost(team, choice)) is not { } node)
                {
                    continue;
                }

                hosts[team].Add(node);
                dealt = true;
                if (--idle[node] == 0)
                {
                    idle.Remove(node);
                }
            }
        }

        return hosts;
    }
}
