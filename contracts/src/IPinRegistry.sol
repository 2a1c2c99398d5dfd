// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @title Takes payment for keeping content on IPFS
/// @notice A payment waits in escrow and leaves it exactly once: the operator accepts it, the operator rejects it, or
/// anyone refunds it after the acceptance window. The contract is not upgradeable and cannot be paused.
///
/// The owner can list, reprice and delist tokens, replace the operator, withdraw earnings, and hand over ownership in
/// two steps. It cannot withdraw escrowed or owed money, change the window or stop a refund.
///
/// The operator can accept or reject any payment in escrow. The contract cannot see IPFS, so it takes the operator's
/// word for what is stored. Since the owner names the operator, the two together can turn any escrow into earnings.
///
/// The native coin is token `address(0)`, and is paid by sending exactly the amount as value. A listed ERC-20 token
/// may have any decimals, return nothing, take a fee out of the amount transferred, block addresses or call back. It
/// must not lower the registry's balance in any other way (a rebase, a fee on top of the amount), and no two listed
/// addresses may share one balance. Tokens sent to the registry outside these functions are lost.
interface IPinRegistry {
    enum Status {
        None,
        Escrowed,
        Accepted,
        Refunded
    }

    /// @param amount What the registry received.
    /// @param size In bytes. Zero until accepted, like `paidUntil`.
    struct Payment {
        address token;
        uint256 amount;
        address refundTo;
        Status status;
        uint64 refundableAt;
        uint64 size;
        uint64 paidUntil;
    }

    /// @param cid Any bytes up to `MAX_CID_BYTES`. The operator rejects what is not a CID.
    /// @param parse Whether the root is JSON whose `ipfs://` references are to be kept too.
    /// @param minByteSeconds The least credit that the payer accepts, against a price change in flight.
    struct PinItem {
        string cid;
        uint256 amount;
        bool parse;
        uint256 minByteSeconds;
    }

    /// @notice The caller's EIP-2612 signature that lets the registry spend exactly the amount being paid.
    struct Permit {
        uint256 deadline;
        uint8 v;
        bytes32 r;
        bytes32 s;
    }

    /// @param contentKey keccak256 of the content's CIDv1 in base32.
    struct Acceptance {
        uint64 id;
        uint64 size;
        uint64 paidUntil;
        bytes32 contentKey;
    }

    struct Rejection {
        uint64 id;
        string reason;
    }

    // These four events, and no others, advance `history()`. `time` is the block's.

    /// @param sequence Also the payment's id.
    event PinPaid(
        uint64 indexed sequence,
        address indexed payer,
        uint64 time,
        address token,
        uint256 amount,
        uint256 byteSeconds,
        address refundTo,
        bool parse,
        string cid
    );
    event Deposited(
        uint64 indexed sequence,
        address indexed wallet,
        uint64 time,
        address payer,
        address token,
        uint256 amount,
        uint256 byteSeconds
    );
    event Accepted(uint64 indexed sequence, uint64 indexed id, uint64 time, uint64 size, uint64 paidUntil);
    /// @param reason The operator's, or "WINDOW_PASSED" from `refund`.
    event Refunded(uint64 indexed sequence, uint64 indexed id, uint64 time, string reason);

    /// @notice Follows a `Refunded` whose money could not be delivered and now waits for `claim`.
    event RefundOwed(uint64 indexed id, address indexed recipient, address token, uint256 amount);
    event Claimed(address indexed recipient, address indexed token, address to, uint256 amount);
    event Withdrawn(address indexed token, address to, uint256 amount);
    event TokenSet(address indexed token, uint256 price, uint256 minimum);
    event OperatorSet(address indexed operator);

    error TokenNotListed(address token);
    error NotAToken(address token);
    error BelowMinimum(uint256 received, uint256 minimum);
    error CreditTooLow(uint256 byteSeconds, uint256 minByteSeconds);
    error CidTooLong(uint256 length, uint256 limit);
    error BadBatchSize(uint256 size, uint256 limit);
    error WrongValue(uint256 sent, uint256 expected);
    error BadAddress(address given);
    error BadWindow(uint64 given, uint64 limit);
    error Unauthorized(address caller);
    error NotInEscrow(uint64 id, Status status);
    error WindowStillOpen(uint64 id, uint64 refundableAt);
    error TooLittleGasForRefund(uint256 available, uint256 needed);
    error NothingOwed(address token, address recipient);
    error ExceedsEarnings(uint256 amount, uint256 earnings);
    error CoinRefused(address recipient);
    error OwnershipIsRequired();

    /// @notice Pays in the default token, with any refund going to the caller.
    function pin(string calldata cid, uint256 amount) external payable returns (uint64 id);

    /// @notice The same, with a choice of `parse`.
    function pin(string calldata cid, uint256 amount, bool parse) external payable returns (uint64 id);

    /// @notice Pays in any listed token. The minimum and the credit apply to what the registry receives.
    function pinWith(
        string calldata cid,
        address token,
        uint256 amount,
        bool parse,
        address refundTo,
        uint256 minByteSeconds
    ) external payable returns (uint64 id);

    /// @notice Makes 1 to `MAX_BATCH` payments with consecutive ids out of one transfer. What arrives is shared in
    /// proportion to the amounts, and the last item takes the remainder.
    function pinBatch(PinItem[] calldata items, address token, address refundTo)
        external
        payable
        returns (uint64 firstId);

    /// @notice `pinWith` without an approval. A permit that fails is ignored, because anyone who sees it can submit
    /// it first; the payment then stands or falls by the allowance.
    function pinWithPermit(PinItem calldata item, address token, address refundTo, Permit calldata permit)
        external
        returns (uint64 id);

    /// @notice `pinBatch` with a permit for the sum of the amounts.
    function pinBatchWithPermit(PinItem[] calldata items, address token, address refundTo, Permit calldata permit)
        external
        returns (uint64 firstId);

    /// @notice Buys prepaid byte-seconds for `wallet` in the default token. There is no escrow and no refund.
    function deposit(address wallet, uint256 amount) external payable;

    /// @notice `deposit` in any listed token, with the least credit that the payer accepts.
    function depositWith(address wallet, address token, uint256 amount, uint256 minByteSeconds) external payable;

    /// @notice Operator only. Turns payments into earnings, also after their window. Skips ids that are not in escrow,
    /// so that a refund which gets in first cannot fail the batch.
    function accept(Acceptance[] calldata items) external;

    /// @notice Operator only. Returns payments, skipping ids that are not in escrow. Money that cannot be delivered
    /// with `REFUND_GAS` becomes owed to its recipient. Too low a gas limit reverts; it never makes money owed.
    function reject(Rejection[] calldata items) external;

    /// @notice Returns a payment, as `reject` does, from its `refundableAt` on. Anyone may call it.
    function refund(uint64 id) external;

    /// @notice Sends all that the caller is owed in `token` to `to`, with no gas cap.
    function claim(address token, address to) external;

    /// @notice Owner only. Lists or reprices a token; price 0 delists it. Payments already made are not affected.
    /// @param price Base units per GiB-day, below 2^112.
    /// @param minimum The least payment, below 2^112. A payment of nothing is always refused.
    function setToken(address token, uint256 price, uint256 minimum) external;

    /// @notice Owner only. The new operator takes over from this block's time on.
    function setOperator(address newOperator) external;

    /// @notice Owner only. Sends out accepted payments and deposits.
    function withdraw(address token, address to, uint256 amount) external;

    /// @notice The number of sequenced events and their running digest, both zero at first. Each event sets the digest
    /// to the first 24 bytes of keccak256(digest ++ topic0 ++ topic1 ++ topic2 ++ data), over its raw log.
    function history() external view returns (uint64 sequence, bytes24 digest);

    /// @notice All zero for an id that is not a payment's.
    function payment(uint64 id) external view returns (Payment memory);

    /// @notice What the operator has accepted for a CID: the last size given and the furthest `paidUntil`.
    /// @param cid CIDv1 in base32. Any other spelling reads as zero.
    function content(string calldata cid) external view returns (uint64 size, uint64 paidUntil);

    function operator() external view returns (address);

    /// @notice Who was operator at `time`. The first operator also covers all time before deployment.
    function operatorAt(uint64 time) external view returns (address);

    /// @notice Seconds from a payment until anyone can refund it.
    function acceptanceWindow() external view returns (uint64);

    function defaultToken() external view returns (address);

    /// @notice The tokens now listed, in the order of their first listing.
    function tokens() external view returns (address[] memory);

    /// @notice Both zero for a token that is not listed.
    function tokenTerms(address token) external view returns (uint256 price, uint256 minimum);

    /// @notice floor(amount * 2^30 * 86400 / price).
    function creditFor(address token, uint256 amount) external view returns (uint256 byteSeconds);

    /// @notice The least payment that keeps `size` bytes, billed as at least 65,536, for `duration` seconds.
    function quote(address token, uint64 size, uint64 duration) external view returns (uint256 amount);

    /// @notice The registry's balance always covers `escrowed` + `earnings` + `totalOwed`.
    function escrowed(address token) external view returns (uint256);

    function earnings(address token) external view returns (uint256);

    function totalOwed(address token) external view returns (uint256);

    function owed(address token, address recipient) external view returns (uint256);
}
