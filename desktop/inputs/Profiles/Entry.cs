namespace RelayBc.Inputs.Profiles;

/// <summary>A value as the user wrote it, and where. A list is its items, joined by commas.</summary>
internal sealed record Entry(string Text, string Place)
{
    private enum Switch
    {
        True,
        False,
    }

    public double In(Unit unit) => unit.Parse(Text, Place);

    public double In(Unit unit, double least, double most) => unit.Parse(Text, Place, least, most);

    public int Whole(int least = int.MinValue, int most = int.MaxValue)
        => (int)Unit.ParseWhole(Text, Place, least, most);

    public T OneOf<T>() where T : struct, Enum => Choice.Parse<T>(Text, Place);

    public bool IsTrue() => OneOf<Switch>() == Switch.True;

    public double[] List(Unit unit)
        => [.. Text.Split([',', ';'], StringSplitOptions.RemoveEmptyEntries).Select(item => unit.Parse(item, Place))];

    public double[] Pairs(Unit unit)
    {
        double[] items = List(unit);
        return items.Length % 2 == 0 ? items : throw new InputException(Place, "the values must come in pairs");
    }
}
