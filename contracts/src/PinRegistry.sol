// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Escrow} from "./Escrow.sol";
import {IPinRegistry} from "./IPinRegistry.sol";
import {Transfers} from "./Transfers.sol";
import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Ownable2Step} from "@openzeppelin/contracts/access/Ownable2Step.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

/// @title Holdfast's payment contract
/// @notice `IPinRegistry` is the specification. This file holds the ways to pay and the owner's powers.
contract PinRegistry is Escrow, Ownable2Step {
    uint256 public constant MAX_CID_BYTES = 512;
    uint256 public constant MAX_BATCH = 100;
    uint64 private constant MAX_WINDOW = 365 days;

    /// @inheritdoc IPinRegistry
    uint64 public immutable acceptanceWindow;
    /// @inheritdoc IPinRegistry
    address public immutable defaultToken;

    constructor(
        address owner_,
        address operator_,
        uint64 acceptanceWindow_,
        address defaultToken_,
        uint256 price,
        uint256 minimum
    ) Ownable(owner_) {
        require(acceptanceWindow_ != 0 && acceptanceWindow_ <= MAX_WINDOW, BadWindow(acceptanceWindow_, MAX_WINDOW));
        require(price != 0, TokenNotListed(defaultToken_));
        acceptanceWindow = acceptanceWindow_;
        defaultToken = defaultToken_;
        // From time 0, so that a daemon whose clock trails the chain's still signs valid receipts at once.
        _setOperator(operator_, 0);
        _setToken(defaultToken_, price, minimum);
    }

    /// @inheritdoc IPinRegistry
    function pin(string calldata cid, uint256 amount) external payable nonReentrant returns (uint64 id) {
        return _pin(PinItem(cid, amount, false, 0), defaultToken, msg.sender);
    }

    /// @inheritdoc IPinRegistry
    function pin(string calldata cid, uint256 amount, bool parse) external payable nonReentrant returns (uint64 id) {
        return _pin(PinItem(cid, amount, parse, 0), defaultToken, msg.sender);
    }

    /// @inheritdoc IPinRegistry
    function pinWith(
        string calldata cid,
        address token,
        uint256 amount,
        bool parse,
        address refundTo,
        uint256 minByteSeconds
    ) external payable nonReentrant returns (uint64 id) {
        return _pin(PinItem(cid, amount, parse, minByteSeconds), token, refundTo);
    }

    /// @inheritdoc IPinRegistry
    function pinBatch(PinItem[] calldata items, address token, address refundTo)
        external
        payable
        nonReentrant
        returns (uint64 firstId)
    {
        return _pinBatch(items, _total(items), token, refundTo);
    }

    /// @inheritdoc IPinRegistry
    function pinWithPermit(PinItem calldata item, address token, address refundTo, Permit calldata permit)
        external
        nonReentrant
        returns (uint64 id)
    {
        _permit(token, item.amount, permit);
        return _pin(item, token, refundTo);
    }

    /// @inheritdoc IPinRegistry
    function pinBatchWithPermit(PinItem[] calldata items, address token, address refundTo, Permit calldata permit)
        external
        nonReentrant
        returns (uint64 firstId)
    {
        uint256 total = _total(items);
        _permit(token, total, permit);
        return _pinBatch(items, total, token, refundTo);
    }

    /// @inheritdoc IPinRegistry
    function deposit(address wallet, uint256 amount) external payable nonReentrant {
        _deposit(wallet, defaultToken, amount, 0);
    }

    /// @inheritdoc IPinRegistry
    function depositWith(address wallet, address token, uint256 amount, uint256 minByteSeconds)
        external
        payable
        nonReentrant
    {
        _deposit(wallet, token, amount, minByteSeconds);
    }

    /// @inheritdoc IPinRegistry
    function setToken(address token, uint256 price, uint256 minimum) external onlyOwner {
        _setToken(token, price, minimum);
    }

    /// @inheritdoc IPinRegistry
    function setOperator(address newOperator) external onlyOwner {
        _setOperator(newOperator, uint64(block.timestamp));
    }

    /// @inheritdoc IPinRegistry
    function withdraw(address token, address to, uint256 amount) external onlyOwner nonReentrant {
        Transfers.checkRecipient(to);
        uint256 earned = earnings[token];
        require(amount <= earned, ExceedsEarnings(amount, earned));
        earnings[token] = earned - amount;
        emit Withdrawn(token, to, amount);
        Transfers.send(token, to, amount);
    }

    /// @notice Always reverts: with no owner, the registry would go on taking money that nobody could withdraw.
    function renounceOwnership() public pure override {
        revert OwnershipIsRequired();
    }

    function _pin(PinItem memory item, address token, address refundTo) private returns (uint64 id) {
        (Terms memory terms, uint256 received) = _collectIntoEscrow(token, item.amount, refundTo);
        item.amount = received;
        return _open(item, terms, token, refundTo);
    }

    function _pinBatch(PinItem[] calldata items, uint256 total, address token, address refundTo)
        private
        returns (uint64 firstId)
    {
        (Terms memory terms, uint256 received) = _collectIntoEscrow(token, total, refundTo);
        uint256 unshared = received;
        for (uint256 i; i < items.length; ++i) {
            PinItem memory item = items[i];
            if (received != total) {
                item.amount = i + 1 == items.length ? unshared : Math.mulDiv(item.amount, received, total);
                unshared -= item.amount;
            }
            uint64 id = _open(item, terms, token, refundTo);
            if (i == 0) firstId = id;
        }
    }

    function _collectIntoEscrow(address token, uint256 amount, address refundTo)
        private
        returns (Terms memory terms, uint256 received)
    {
        Transfers.checkRecipient(refundTo);
        terms = _listed(token);
        received = Transfers.collect(token, amount);
        escrowed[token] += received;
    }

    /// @dev Records one payment. By now `item.amount` is what arrived for it.
    function _open(PinItem memory item, Terms memory terms, address token, address refundTo)
        private
        returns (uint64 id)
    {
        require(bytes(item.cid).length <= MAX_CID_BYTES, CidTooLong(bytes(item.cid).length, MAX_CID_BYTES));
        uint256 byteSeconds = _buy(terms, item.amount, item.minByteSeconds);
        id = _record(
            PinPaid.selector,
            uint160(msg.sender),
            abi.encode(block.timestamp, token, item.amount, byteSeconds, refundTo, item.parse, item.cid)
        );
        _payments[id] = StoredPayment({
            refundTo: refundTo,
            refundableAt: uint48(block.timestamp + acceptanceWindow),
            tokenNumber: terms.number,
            status: Status.Escrowed,
            amount: SafeCast.toUint128(item.amount),
            size: 0,
            paidUntil: 0
        });
    }

    function _deposit(address wallet, address token, uint256 amount, uint256 minByteSeconds) private {
        Transfers.checkRecipient(wallet);
        Terms memory terms = _listed(token);
        uint256 received = Transfers.collect(token, amount);
        uint256 byteSeconds = _buy(terms, received, minByteSeconds);
        earnings[token] += received;
        _record(
            Deposited.selector, uint160(wallet), abi.encode(block.timestamp, msg.sender, token, received, byteSeconds)
        );
    }

    function _permit(address token, uint256 amount, Permit calldata permit) private {
        // The registry calls no address that the owner has not listed.
        _listed(token);
        Transfers.tryPermit(token, amount, permit);
    }

    function _total(PinItem[] calldata items) private pure returns (uint256 total) {
        require(items.length != 0 && items.length <= MAX_BATCH, BadBatchSize(items.length, MAX_BATCH));
        for (uint256 i; i < items.length; ++i) {
            total += items[i].amount;
        }
    }
}
