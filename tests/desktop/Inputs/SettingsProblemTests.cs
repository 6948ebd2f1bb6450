namespace RelayBc.Tests.Inputs;

[TestClass]
public class SettingsProblemTests
{
    [TestMethod]
    [DataRow("49", "here: board.service_rx_pin must be from 0 to 48 (it is 49)")]
    [DataRow("22", "here: a second UART also needs board.service_tx_pin")]
    [DataRow("0", "here: a second UART also needs board.service_tx_pin")]
    public void ARangeIsNamedBeforeAMissingPinAndThatBeforeAClash(string pin, string message)
    {
        ProfileDraft draft = ProfileFile.Load("paper-30w").With("board.service_rx_pin", pin, "here");
        Assert.AreEqual(message, Assert.Throws<InputException>(() => draft.Build()).Message);
    }
}
