using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.Search;

public class TeamFileTests
{
    private static readonly Market Market = SyntheticMarket.Estimated(20, 120);

    private static readonly OptimizeOptions Quick =
        new OptimizeOptions { MaxAssets = 5 }.With("pilot-runs", "2").With("max-chain-length", "500");

    [Theory]
    [InlineData("""[{ "algorithm": "taipo" }]""", "taipo", 1, 0)]
    [InlineData("""[{ "algorithm": "ta" }, { "algorithm": "genpo", "count": 2 }]""", "ta", 1, 2)]
    [InlineData("""[{ "algorithm": "memetic" }, { "algorithm": "Memetic", "kind": "island" }]""", "memetic", 1, 1)]
    public void A_file_of_the_usual_members_gives_the_bits_of_the_usual_options(
        string file, string algorithm, int chains, int islands)
    {
        var options = Quick with { Algorithm = algorithm, Chains = chains, Islands = islands };
        var usual = Optimizer.Optimize(Market, options);
        var listed = Optimizer.Optimize(Market, Quick with { Team = TeamParser.Parse(file) });
        Assert.Equal(usual.Holdings, listed.Holdings);
        Assert.Equal(("team", usual.Evaluations, usual.Bound), (listed.Algorithm, listed.Evaluations, listed.Bound));
    }

    [Fact]
    public void Each_member_runs_by_its_own_parameters_and_else_by_the_team_s()
    {
        var genpo = new TeamMember("genpo");
        TeamMember[] team = [genpo.With("generations", "3").With("population", "7"), genpo];
        var result = Optimizer.Optimize(Market, Quick.With("generations", "5") with { Team = team, Trace = true });
        Assert.Equal([3, 5], result.Trace!.Members.Select(member => member.Epochs[^1].Epoch));
        Assert.Equal([7L, 50L], result.Trace.Members.Select(member => member.Epochs[0].Evaluations));
        Assert.Contains(new("member0.population", 7), result.Parameters);
        Assert.Distinct(result.Parameters.Select(used => used.Key));
    }

    [Fact]
    public void A_team_with_patience_waits_for_the_schedules_of_its_other_members()
    {
        var genpo = new TeamMember("genpo").With("generations", "50").With("patience", "50");
        var options = Quick.With("patience", "1") with { Team = [new("memetic"), genpo], Trace = true };
        Assert.Equal(50, Optimizer.Optimize(Market, options).Trace!.Members[1].Epochs[^1].Epoch);
    }

    [Fact]
    public void Any_mix_of_members_stays_within_the_limits_and_one_with_a_memetic_member_finds_the_optimum()
    {
        string[] names = ["memetic", "saipo", "taipo", "ta", "genpo"];
        string[] objectives = ["sharpe", "variance", "cvar"];
        var random = Rng.For(15, 1);
        for (var trial = 0; trial < 12; trial++)
        {
            var problem = Quick with { Objective = objectives[trial % 3], MinWeight = 0.05, MaxWeight = 0.4 };
            List<TeamMember> team = [new("memetic") { Kind = trial % 2 == 0 ? "chain" : "island" }];
            for (var others = 1 + random.Next(3); others > 0; others--)
            {
                team.Insert(random.Next(team.Count + 1), new TeamMember(names[random.Next(names.Length)]));
            }

            var options = problem.With("replacement", "always").With("thresholds", "20").With("exchange-every", "2");
            var found = Optimizer.Optimize(Market, options with { Team = team, Seed = trial });
            Assert.Equal(Optimizer.Optimize(Market, problem with { Algorithm = "exact" }).Value, found.Value, 6);
        }
    }

    [Fact]
    public void Every_parameter_that_a_member_may_set_is_an_option()
    {
        var searches = AlgorithmTable.Names.Select(AlgorithmTable.Find)
            .SelectMany(one => new[] { one.Chain, one.Island });
        var ofPaper = OptionTable.All.Where(option => option.Group == OptionGroup.Paper).Select(option => option.Name);
        Assert.Equal(
            ofPaper.Except(["gilli-samples"]).Append("patience").Order(),
            searches.SelectMany(search => search.Options).Distinct().Order());
    }

    [Theory]
    [InlineData(" ", "an array of one or more members")]
    [InlineData("[]", "an array of one or more members")]
    [InlineData("""{ "algorithm": "ta" }""", "an array of one or more members")]
    [InlineData("""[{ "algorithm": "ta" """, "Line 1")]
    [InlineData("""["ta"]""", "In entry 1: A member must be an object")]
    [InlineData("""[{ "algorithm": "ta" }, { "cooling": 0.9 }]""", "In entry 2: A member needs an")]
    [InlineData("""[{ "algorithm": "siapo" }]""", "Did you mean 'saipo'?")]
    [InlineData("""[{ "algorithm": "auto" }]""", "one of memetic, saipo, taipo, ta, genpo")]
    [InlineData("""[{ "algorithm": "genpo", "kind": "chain" }]""", "The kind of genpo is island")]
    [InlineData("""[{ "algorithm": "genpo", "cooling": 0.9 }]""", "no parameter of a genpo island")]
    [InlineData("""[{ "algorithm": "saipo", "coling": 0.9 }]""", "Did you mean 'cooling'?")]
    [InlineData("""[{ "algorithm": "saipo", "cooling": 1 }]""", "above 0 and below 1")]
    [InlineData("""[{ "algorithm": "saipo", "max-assets": 3 }]""", "Give --max-assets for the whole run")]
    [InlineData("""[{ "algorithm": "ta", "count": 0 }]""", "from 1 to 1,024")]
    [InlineData("""[{ "algorithm": "ta", "count": 1024 }, { "algorithm": "ta" }]""", "at most 1,024 members")]
    public void A_bad_file_gets_its_cure(string file, string cure) =>
        Assert.Contains(cure, Assert.Throws<InputException>(() => TeamParser.Parse(file)).Message);

    [Theory]
    [InlineData("algorithm", "saipo", "does not take --algorithm")]
    [InlineData("islands", "2", "does not take --islands")]
    [InlineData("objective", "hrp", "does not take --team")]
    [InlineData("max-short", "10%", "The ta member of --team")]
    public void An_option_that_a_team_cannot_keep_is_refused(string option, string value, string cure)
    {
        var options = new OptimizeOptions { Team = [new("memetic"), new("ta")] }.With(option, value);
        Assert.Contains(cure, Assert.Throws<InputException>(() => Optimizer.Optimize(Market, options)).Message);
    }
}
