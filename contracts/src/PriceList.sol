// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IPinRegistry} from "./IPinRegistry.sol";
import {NATIVE} from "./Transfers.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";

/// @title Which tokens are taken, and what they buy
abstract contract PriceList is IPinRegistry {
    using SafeCast for uint256;

    /// @dev `number` counts tokens from 1 in order of first listing and survives delisting. A payment stores it in
    /// place of the address, which saves a slot.
    struct Terms {
        uint112 price;
        uint112 minimum;
        uint32 number;
    }

    uint256 private constant GIB_DAY = 2 ** 30 * 1 days;
    uint256 private constant MIN_BILLABLE_SIZE = 65_536;

    mapping(address token => Terms) private _terms;
    mapping(uint256 number => address token) internal _tokenByNumber;
    uint32 private _tokenCount;

    /// @inheritdoc IPinRegistry
    function tokens() external view returns (address[] memory listed) {
        uint256 count;
        for (uint256 number = 1; number <= _tokenCount; ++number) {
            if (_terms[_tokenByNumber[number]].price != 0) ++count;
        }
        listed = new address[](count);
        for (uint256 number = _tokenCount; count > 0; --number) {
            address token = _tokenByNumber[number];
            if (_terms[token].price != 0) listed[--count] = token;
        }
    }

    /// @inheritdoc IPinRegistry
    function tokenTerms(address token) external view returns (uint256 price, uint256 minimum) {
        return (_terms[token].price, _terms[token].minimum);
    }

    /// @inheritdoc IPinRegistry
    function creditFor(address token, uint256 amount) external view returns (uint256 byteSeconds) {
        return Math.mulDiv(amount, GIB_DAY, _listed(token).price);
    }

    /// @inheritdoc IPinRegistry
    function quote(address token, uint64 size, uint64 duration) external view returns (uint256 amount) {
        Terms memory terms = _listed(token);
        uint256 byteSeconds = Math.max(size, MIN_BILLABLE_SIZE) * duration;
        return Math.max(Math.ceilDiv(byteSeconds * terms.price, GIB_DAY), _leastPayment(terms));
    }

    function _setToken(address token, uint256 price, uint256 minimum) internal {
        Terms storage terms = _terms[token];
        if (price == 0) {
            minimum = 0;
        } else if (terms.number == 0) {
            require(token == NATIVE || token.code.length > 0, NotAToken(token));
            terms.number = ++_tokenCount;
            _tokenByNumber[terms.number] = token;
        }
        (terms.price, terms.minimum) = (price.toUint112(), minimum.toUint112());
        emit TokenSet(token, price, minimum);
    }

    function _listed(address token) internal view returns (Terms memory terms) {
        terms = _terms[token];
        require(terms.price != 0, TokenNotListed(token));
    }

    /// @dev What `received` buys, provided that it meets both the token's minimum and the payer's.
    function _buy(Terms memory terms, uint256 received, uint256 minByteSeconds)
        internal
        pure
        returns (uint256 byteSeconds)
    {
        uint256 least = _leastPayment(terms);
        require(received >= least, BelowMinimum(received, least));
        byteSeconds = Math.mulDiv(received, GIB_DAY, terms.price);
        require(byteSeconds >= minByteSeconds, CreditTooLow(byteSeconds, minByteSeconds));
    }

    function _leastPayment(Terms memory terms) private pure returns (uint256) {
        return Math.max(terms.minimum, 1);
    }
}
