namespace NativeCore.Numerics;

/// <summary>A fault in what the user asked for. The parameter name is the problem file's key, so the tool can find its line.</summary>
internal sealed class BadInputException(string key, FormattableString causeAndMend) : ArgumentException(Words.Of(causeAndMend), key)
{
    public string Key { get; } = key;

    public string CauseAndMend { get; } = Words.Of(causeAndMend);

    public static double UnlessFinite(double value, string key) =>
        double.IsFinite(value) ? value : throw new BadInputException(key, $"The value is {value}. Give a finite number.");

    public static double UnlessPositive(double value, string key) =>
        double.IsFinite(value) && value > 0 ? value : throw new BadInputException(key, $"The value is {value}. Give a finite number above 0.");
}
