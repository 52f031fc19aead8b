using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.Options;

public class OptionTests
{
    [Theory]
    [InlineData("7%", 0.07)]
    [InlineData(" 8.5 % ", 0.085)]
    [InlineData("0.07", 0.07)]
    [InlineData("-1%", -0.01)]
    [InlineData("120%", 1.2)]
    public void A_percentage_is_the_same_double_as_its_fraction(string text, double rate) => Assert.Equal(rate, Parse("risk-free", text).Optimize.Marr);

    [Theory]
    [InlineData("marr", "8", "write 8% or 0.08")]
    [InlineData("marr", "0,08", "decimal point")]
    [InlineData("marr", "NaN", "such as 0.08 or 8%")]
    [InlineData("max-weight", "20", "write 20% or 0.2")]
    [InlineData("max-weight", "0", "above 0")]
    [InlineData("max-assets", "2.5", "a whole number of at least 1")]
    [InlineData("algorithm", "siapo", "Did you mean 'saipo'?")]
    [InlineData("from", "01/02/2020", "year first")]
    [InlineData("max-asets", "3", "Did you mean 'max-assets'?")]
    public void A_bad_value_gets_its_cure(string name, string text, string cure) => Assert.Contains(cure, Assert.Throws<InputException>(() => Parse(name, text)).Message);

    [Fact]
    public void No_two_options_share_a_name() => Assert.Distinct(OptionTable.All.Select(option => option.Name).Concat(OptionTable.All.Select(option => option.Alias).OfType<string>()));

    [Fact]
    public void A_market_option_is_not_silently_ignored_by_the_search() => Assert.Throws<InputException>(() => new OptimizeOptions().With("mean", "geometric"));

    private static Settings Parse(string name, string text) => Settings.Parse([new(name, text)]);
}
