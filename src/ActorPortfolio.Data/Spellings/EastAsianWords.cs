using System.Text;

namespace ActorPortfolio.Data.Spellings;

/// <summary>
/// Puts Chinese, Japanese and Korean headings into English words, so that one set of rules serves every language.
/// These scripts join their words, so a heading is cut into known terms: 前复权收盘价 is "adjusted close price".
/// </summary>
internal static class EastAsianWords
{
    private const char FirstLetter = '\u3040';
    private const int LongestTerm = 10;

    /// <summary>Translates each run of such letters that consists of known terms alone, as a name does not.</summary>
    public static string Translate(string heading)
    {
        if (Ascii.IsValid(heading) || !heading.Any(IsLetter))
        {
            return heading;
        }

        var english = new StringBuilder();
        for (var start = 0; start < heading.Length;)
        {
            var end = start;
            while (end < heading.Length && IsLetter(heading[end]))
            {
                end++;
            }

            if (end == start)
            {
                english.Append(Words.Narrow(heading[start++]));
                continue;
            }

            var run = heading[start..end];
            english.Append(run.Length <= 2 * LongestTerm && InEnglish(run) is { } words ? $" {words}" : run);
            start = end;
        }

        return english.ToString().Trim();
    }

    private static bool IsLetter(char letter) =>
        letter >= FirstLetter && char.IsLetter(letter) && Words.Narrow(letter) == letter;

    // The longest term first; null unless the terms cover the whole text.
    private static string? InEnglish(string text)
    {
        for (var length = Math.Min(LongestTerm, text.Length); length > 0; length--)
        {
            if (Glossary.Terms.TryGetValue(text[..length], out var word) && InEnglish(text[length..]) is { } rest)
            {
                return $"{word} {rest}";
            }
        }

        return text.Length == 0 ? "" : null;
    }

    // A class of its own, so that it is built only for a file that needs it.
    private static class Glossary
    {
        public static readonly Dictionary<string, string> Terms = Parse("""
            date: 日期 交易日期 交易日 净值日期 淨值日期 日付 年月日 日時 基準日 取引日 データ日付 날짜 일자
            time: 时间 時間 時刻
            year: 年 年份 年度
            month: 月 月份
            day: 日
            close: 收盘 收盤 收市 終値 引値 종가
            open: 开盘 開盤 开市 今开 始値 寄付 시가
            high: 最高 高値 고가
            low: 最低 安値 저가
            price: 价 價 价格 價格 股价 股價 现价 市价 株価 価格 単価 現在値 가격 현재가
            last: 最新
            settlement: 结算价 結算價 清算値
            adjusted: 复权 前复权 后复权 復權 還原 调整后 調整後 調整済 調整済み 調整値 調整 修正 수정
            prev close: 前收盘 前收盘价 前收 昨收 昨收价 昨收盘 前日終値
            nav: 净值 单位净值 淨值 單位淨值 基準価額 基準価格 기준가
            adjusted nav: 分配金再投資基準価額 再投資基準価額
            dividend: 累计净值 累計淨值 分红 股息 分配金 配当 配当金
            volume: 成交量 交易量 总手 成交股數 成交股数 出来高 売買高 거래량
            turnover: 成交额 成交額 成交金额 成交金額 换手率 換手率 売買代金 거래대금
            trades: 成交笔数 成交筆數
            change: 涨跌 涨跌幅 涨跌额 涨幅 振幅 漲跌 漲跌幅 漲跌價差 日增长率 前日比 騰落率 変化率 등락률 대비
            market cap: 总市值 流通市值 總市值 時価総額 시가총액
            net assets: 純資産 純資産総額 基金规模 资产净值
            return: 收益率 回报率 報酬率 収益率 リターン 수익률
            log: 对数 對數 対数
            cumulative: 累计 累計 累積
            symbol: 代码 代碼 代號 代号 コード ｺｰﾄﾞ ティッカー 銘柄コード 証券コード 证券代码 證券代號 股票代码 股票代號 股票代碼 基金代码 코드 종목코드
            name: 名称 名稱 简称 簡稱 銘柄 銘柄名 股票名称 股票简称 证券名称 证券简称 股票名稱 證券名稱 基金名称 종목명
            stock: 股票 证券 證券 资产 資産 個別 个股 종목
            currency: 币种 货币 幣別 貨幣 通貨 통화
            no: 序号 序號 番号
            quantity: 数量 數量 股数 股數 株数 口数 股票余额 证券数量 股份余额 수량
            held: 持仓 持倉 持有 持股 保有 庫存 보유
            target: 目标 目標
            available: 可用 可卖 冻结
            value: 市值 金额 金額 評価額 時価評価額 평가금액
            cost: 成本 取得 買付
            gain: 盈亏 損益 評価損益
            weight: 权重 權重 比例 比重 占比 比率 構成比 ウェイト ウエイト 비중
            group: 组 分组 グループ 类别 分类 分類
            sector: 行业 行業 板块 產業 業種 セクター 업종
            country: 国家 國家 国
            min: 下限 最小
            max: 上限 最大
            total: 合计 合計 总计 總計 小计 小計 합계
            cash: 现金 現金 預り金
            note: 备注 備註 備考
            """);

        private static Dictionary<string, string> Parse(string lines)
        {
            var terms = new Dictionary<string, string>(StringComparer.Ordinal);
            foreach (var line in lines.Split('\n', StringSplitOptions.TrimEntries))
            {
                var sides = line.Split(": ");
                foreach (var term in sides[1].Split(' '))
                {
                    terms.Add(term, sides[0]);
                }
            }

            return terms;
        }
    }
}
