using System.Text.RegularExpressions;

namespace ActorPortfolio.Data.Spellings;

/// <summary>Names of series that stand beside assets in a table, but cannot be bought.</summary>
internal static partial class SeriesNames
{
    private static readonly HashSet<string> Indices = SetOf("""
        index indice benchmark bench bmk market mkt spx sp500 snp500 spxt sp500tr gspc dji djia ndx nasdaq100 ixic
        rut russell2000 vix ftse ftse100 gdaxi dax40 fchi cac40 stoxx50e stoxx600 eurostoxx50 ibex35 n225 nikkei
        nikkei225 topix hsi hangseng csi300 kospi nifty nifty50 sensex bsesn axjo asx200 jkse ibov ibovespa bvsp mxx
        ipsa merv merval msciworld vwretd ewretd sprtrn 沪深300 中证500 上证综指 深证成指 日経平均 日経225
        """);

    private static readonly HashSet<string> Rates = SetOf("""
        irx fvx tnx tyx tb3ms tb4wk dtb3 dtb6 dff fedfunds sofr sonia eonia effr riskfree riskfreerate rfr rfrate
        tbill tbills cetes cetes28 tiie selic 无风险利率 無リスク金利
        """);

    private static readonly HashSet<string> RateWords = SetOf("yield yields ytm rate libor euribor tasa taux");

    private static readonly HashSet<string> Governments = SetOf("treasury ust govt bund gilt jgb oat btp");

    // Words of funds, of their issuers and of companies, which can be bought whatever else their names say.
    private static readonly HashSet<string> ProductWords = SetOf("""
        fund etf ucits trust high floating variable enhanced dividend equity income preferred admiral acc
        vanguard shares ishares fidelity schwab spdr invesco pimco blackrock amundi xtrackers
        plc inc corp ltd group holdings partners electronics
        """);

    public static bool IsIndex(string name)
    {
        if (name.Length <= 2)
        {
            return false;
        }

        var isCalledIndex = name.EndsWith(" index", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith(" composite", StringComparison.OrdinalIgnoreCase)
            || name.EndsWith("指数", StringComparison.Ordinal)
            || name.StartsWith("benchmark", StringComparison.OrdinalIgnoreCase);
        var isKnown = name[0] == '^' || Indices.Contains(LettersOf(name)) || IsChineseIndexCode(name);
        return (isKnown || (isCalledIndex && !IsProduct(name))) && !IsRate(name);
    }

    /// <summary>Whether it names an interest rate or a yield. RF alone is also a bank's ticker.</summary>
    public static bool IsRate(string name)
    {
        var letters = LettersOf(name);
        var isTreasury = letters is ['d', 'g', 's', >= '0' and <= '9', ..]
            or [>= 'a', >= 'a', >= '1' and <= '9', 'y'] or [>= 'a', >= 'a', >= '1' and <= '9', '0', 'y'];

        // In capitals, a short word such as RATE is a ticker.
        var mayBeWords = name.Length > 4 || (name.Length == 4 && name.Any(char.IsLower));
        return isTreasury || Rates.Contains(letters) || (mayBeWords && SpeaksOfRate(name) && !IsProduct(name));
    }

    private static bool SpeaksOfRate(string name)
    {
        var words = Words.Split(name);
        var isOfGovernment = words.Exists(Governments.Contains) || name.StartsWith("USGG", StringComparison.Ordinal);
        return words.Exists(RateWords.Contains) || (isOfGovernment && OneMaturity().IsMatch(name));
    }

    // Shanghai numbers its indices from 000001 and Shenzhen from 399001. Their shares have other ranges.
    private static bool IsChineseIndexCode(string name) =>
        name is ['0', '0', '0', _, _, _, '.', 'S', 'H' or 'S'] or ['3', '9', '9', _, _, _, '.', 'S', 'Z'];

    private static bool IsProduct(string name) => Words.Split(name).Exists(ProductWords.Contains);

    // A fund holds a range of maturities, such as 7-10 years.
    [GeneratedRegex(@"(?<![\d-])\d{1,2}[ -]?(y|yr|year|m|mo|month|govt)\b", RegexOptions.IgnoreCase)]
    private static partial Regex OneMaturity();

    private static string LettersOf(string name) => Vocabulary.Key(name, dropNoise: false);

    private static HashSet<string> SetOf(string words) =>
        new(words.Split([' ', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries), StringComparer.Ordinal);
}
